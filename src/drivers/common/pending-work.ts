import { NavigationError } from "../../errors/errors.ts";
import { now } from "../../support/clock.ts";
import type { Signal } from "../../support/signal.ts";

/** What a driver awaits without a promise, such as the replies on a socket. */
export interface Outstanding {
  readonly isBusy: boolean;
  /** The deadline has passed. It must stop being busy, or throw. */
  failForTime(milliseconds: number): void;
}

/** The work that a driver's listeners have begun, which the step waits for, up to a deadline. */
export class PendingWork {
  readonly #signal: Signal;
  readonly #timeout: number;
  readonly #tasks = new Set<Promise<unknown>>();
  #deadline = 0;
  #failure: { readonly error: unknown } | undefined;

  constructor(signal: Signal, timeout: number) {
    this.#signal = signal;
    this.#timeout = timeout;
  }

  /** Whether `finish` has anything to wait for or to throw. */
  get isBusy(): boolean {
    return this.#tasks.size > 0 || this.#failure !== undefined;
  }

  /** On the clock of `now`. */
  get deadline(): number {
    return this.#deadline;
  }

  /** Starts the time-out anew: as a step begins to wait, and when long work shows progress. */
  extend(): void {
    this.#deadline = now() + this.#timeout;
  }

  /** Makes the step wait for `task`, and fail if it does. */
  track(task: Promise<unknown>): void {
    this.#tasks.add(task);
    task
      .catch((error: unknown) => {
        if (this.#tasks.has(task)) this.#failure ??= { error };
      })
      .finally(() => {
        this.#tasks.delete(task);
        this.#signal.wake();
      });
  }

  /** Waits for the tasks, also those that they begin, and throws the first of their failures. */
  async finish(other?: Outstanding): Promise<void> {
    while (this.#tasks.size > 0 || other?.isBusy) {
      const left = this.#deadline - now();
      if (left > 0) await this.#signal.wait(left);
      else this.#giveUp(other);
    }
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure.error;
  }

  #giveUp(other: Outstanding | undefined): void {
    this.#tasks.clear();
    if (other) other.failForTime(this.#timeout);
    else throw new NavigationError(`The page did not come to rest within ${this.#timeout} ms (requestTimeout).`);
  }
}
