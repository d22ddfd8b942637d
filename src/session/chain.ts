import { NavigationError } from "../errors/errors.ts";
import { StepPerformer } from "./performer.ts";
import { type Link, Pending } from "./queue.ts";
import type { CallSite } from "./report.ts";
import type { Caller, Step } from "./step-context.ts";
import { STEPS } from "./steps/index.ts";
import type { StepRecord } from "./trail.ts";
import type { Chain, Session, Steps } from "./types.ts";

async function run(step: Step, caller: Caller, record: StepRecord, callSite: CallSite): Promise<void> {
  const preparing = caller.visitor.prepare();
  if (preparing) await preparing;
  const { tab, trail, secrets, onStep, tracer } = caller.visitor;
  trail.add(record);
  if (tab.closed)
    throw new NavigationError("The session is closed. If this step was called before that, an await is missing.");
  const performer = new StepPerformer(caller, record);
  const call = { step, record, scope: caller.scope };
  const work = async (): Promise<void> => {
    try {
      await (tab.supervise ? tab.supervise(call, performer) : performer.perform(call, false));
    } finally {
      if (tab.skippedHandler) trail.noteSkipped(record, tab.skippedHandler);
      tab.skippedHandler = undefined;
    }
  };
  const perform = tracer ? () => tracer.follow(record, callSite, work) : work;
  if (!onStep) return perform();

  const announce = (): void => onStep(secrets.redact(trail.titleOf(record, secrets)));
  // A block is announced before the steps inside it; any other step once it is known what to mask.
  const isBlock = record.name === "within" || record.name === "pipe";
  if (isBlock) announce();
  try {
    await perform();
  } finally {
    if (!isBlock || trail.handOver?.record === record) announce();
  }
}

/** Queues a step. `entry` is the function that the test called, and `previous` the link that it follows. */
export function startStep(
  caller: Caller,
  name: keyof Steps,
  args: unknown[],
  entry: CallableFunction,
  previous?: Link,
): Chain {
  const link = caller.visitor.schedule(
    entry,
    (callSite) => run(STEPS[name], caller, { name, args, masked: false }, callSite),
    previous,
  );
  return new StepChain(caller, link) as StepChain & Steps;
}

/** Gives a class every step as a method. `origin` says whose step it is, and which link it follows. */
export function defineSteps<Host>(prototype: Host, origin: (host: Host) => { caller: Caller; link?: Link }): void {
  for (const name of Object.keys(STEPS) as (keyof Steps)[]) {
    const method = function (this: Host, ...args: unknown[]): Chain {
      const { caller, link } = origin(this);
      return startStep(caller, name, args, method, link);
    };
    Object.defineProperty(prototype, name, { value: method, writable: true, configurable: true });
  }
}

class StepChain extends Pending<Session> {
  readonly #caller: Caller;
  readonly #link: Link;

  constructor(caller: Caller, link: Link) {
    super(link, () => caller.session);
    this.#caller = caller;
    this.#link = link;
  }

  static {
    defineSteps(StepChain.prototype, (chain) => ({ caller: chain.#caller, link: chain.#link }));
  }
}
