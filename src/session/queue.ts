import { AsyncLocalStorage } from "node:async_hooks";
import { nextTurn } from "../support/clock.ts";

/** One call of a step. */
export class Link {
  readonly queue: StepQueue;
  readonly done: Promise<void>;
  /** Resolves once the step has ended, however it did. Waiting for this leaves a failure unhandled. */
  over: Promise<void> | undefined;
  /** Whether anyone awaits it or has chained to it, and so will learn of its failure. */
  observed = false;
  settled = false;
  failure: { readonly error: unknown } | undefined;
  readonly #resolve: () => void;
  readonly #reject: (error: unknown) => void;

  constructor(queue: StepQueue) {
    this.queue = queue;
    let resolve!: () => void;
    let reject!: (error: unknown) => void;
    this.done = new Promise((...settlers) => {
      [resolve, reject] = settlers;
    });
    this.#resolve = resolve;
    this.#reject = reject;
  }

  /** Whether the step cannot end before the `within` or `pipe` that the caller is in. */
  get outlastsCaller(): boolean {
    if (this.settled) return false;
    for (let block = currentBlock.getStore(); block; block = block.outer) {
      if (block.queue && block.parent === this.queue) return true;
    }
    return false;
  }

  settle(failure: Link["failure"]): void {
    this.settled = true;
    this.failure = failure;
    if (failure) this.#reject(failure.error);
    else this.#resolve();
  }
}

const deadlock = (): TypeError =>
  new TypeError(
    "The function of a within() or pipe() waits for a chain that cannot end before it does. Start the steps inside the function.",
  );

/** The promise of a link's result. Unlike a native one, it can tell whether anyone waits for it. */
export class Pending<Result> implements Promise<Result> {
  readonly [Symbol.toStringTag] = "Promise";
  readonly #link: Link;
  readonly #result: () => Result;

  constructor(link: Link, result: () => Result) {
    this.#link = link;
    this.#result = result;
  }

  // biome-ignore lint/suspicious/noThenProperty: it is meant to be awaited
  then<Value = Result, Recovery = never>(
    onFulfilled?: ((result: Result) => Value | PromiseLike<Value>) | null,
    onRejected?: ((error: unknown) => Recovery | PromiseLike<Recovery>) | null,
  ): Promise<Value | Recovery> {
    if (this.#link.outlastsCaller) return Promise.reject(deadlock()).then(onFulfilled, onRejected);
    this.#link.observed = true;
    return this.#link.done.then(this.#result).then(onFulfilled, onRejected);
  }

  catch<Recovery = never>(
    onRejected?: ((error: unknown) => Recovery | PromiseLike<Recovery>) | null,
  ): Promise<Result | Recovery> {
    return this.then(undefined, onRejected);
  }

  finally(onSettled?: (() => void) | null): Promise<Result> {
    return this.then().finally(onSettled);
  }
}

const ignore = (): void => {};

/** Runs steps one after another: a session's own, or those that one `within` or `pipe` starts. */
class StepQueue {
  readonly isBlock: boolean;
  /** How many steps have yet to end. */
  length = 0;
  readonly #failed: Link[] = [];
  #tail: Promise<void> = Promise.resolve();

  constructor(isBlock: boolean) {
    this.isBlock = isBlock;
  }

  /** Adds a step, whose error `explain` completes. It is skipped if `previous`, the link before it in its chain, fails. */
  add(run: () => Promise<void>, explain: (thrown: unknown) => unknown, previous: Link | undefined): Link {
    const link = new Link(this);
    // A link that has yet to end in an outer queue cannot hand its failure on.
    if (previous && !previous.outlastsCaller) {
      previous.observed = true;
      previous.done.catch(ignore);
    }
    // Outside a block, a failure that nobody awaits must stay an unhandled rejection: that is what fails the test run.
    if (this.isBlock) link.done.catch(ignore);
    this.length++;
    this.#tail = this.#tail.then(async () => {
      let failure = previous?.failure ?? this.unobservedFailure();
      try {
        if (!failure) await run();
      } catch (thrown) {
        failure = { error: explain(thrown) };
      }
      if (failure && this.isBlock) this.#failed.push(link);
      this.length--;
      link.settle(failure);
    });
    link.over = this.#tail;
    return link;
  }

  /** The first failure in a block that its function has not seen. It skips the rest, and fails the block. */
  unobservedFailure(): Link["failure"] {
    return this.#failed.find((link) => !link.observed)?.failure;
  }

  /** Waits until no step is left, also those that are added meanwhile. */
  async drain(): Promise<void> {
    for (let awaited: unknown; awaited !== this.#tail; ) {
      awaited = this.#tail;
      await awaited;
      // An async helper that the function called without awaiting it has yet to start its next step.
      await nextTurn();
    }
  }
}

interface Block {
  readonly owner: StepScheduler;
  readonly outer: Block | undefined;
  /** The queue of the step that runs this block. */
  readonly parent: StepQueue;
  /** The steps that its function starts, until it has ended. */
  queue: StepQueue | undefined;
}

// Tells the steps that a block's function starts, even after an await, from those that the test starts meanwhile.
const currentBlock = new AsyncLocalStorage<Block>();
let runningBlocks = 0;

/** Decides which queue a session's step joins. */
export class StepScheduler {
  readonly #main = new StepQueue(false);

  /** The queue of the innermost running block that the caller is in, or else the session's own. */
  get queue(): StepQueue {
    for (let block = currentBlock.getStore(); block; block = block.outer) {
      if (block.owner === this && block.queue) return block.queue;
    }
    return this.#main;
  }

  /** Calls `fn`, and waits for it and for every step that it starts. */
  async runBlock<Result>(fn: () => Result): Promise<Awaited<Result>> {
    const queue = new StepQueue(true);
    const block: Block = { owner: this, outer: currentBlock.getStore(), parent: this.queue, queue };
    runningBlocks++;
    const [outcome] = await Promise.allSettled([currentBlock.run(block, async () => await fn())]);
    await queue.drain();
    block.queue = undefined;
    // While it is on, it slows every promise in the process.
    if (--runningBlocks === 0) currentBlock.disable();
    if (outcome.status === "rejected") throw outcome.reason;
    const failure = queue.unobservedFailure();
    if (failure) throw failure.error;
    return outcome.value;
  }
}
