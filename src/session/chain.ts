import { ElementGone, NavigationError } from "../errors/errors.ts";
import { now } from "../support/clock.ts";
import { type Link, Pending } from "./queue.ts";
import type { CallSite } from "./report.ts";
import { type Caller, type Step, StepContext } from "./step-context.ts";
import { STEPS } from "./steps/index.ts";
import { describeStep, type StepRecord } from "./trail.ts";
import type { Chain, Session, Steps } from "./types.ts";

/** Steps that may lead to a download. The one before must not pass for theirs, even if they send no request. */
const MAY_DOWNLOAD = new Set("visit goBack goForward clickLink clickButton click submit submitForm".split(" "));

const MIN_ATTEMPTS = 3;

/** A script may replace an element between the step's finding it and acting on it. */
async function untilItStays(step: Step, context: StepContext): Promise<void> {
  const deadline = now() + context.tab.settings.timeout;
  for (let attempts = 1; ; attempts++) {
    try {
      return await step(context, ...context.record.args);
    } catch (error) {
      if (!(error instanceof ElementGone) || (attempts >= MIN_ATTEMPTS && now() > deadline)) throw error;
    }
  }
}

async function run(step: Step, caller: Caller, record: StepRecord, callSite: CallSite): Promise<void> {
  const preparing = caller.visitor.prepare();
  if (preparing) await preparing;
  const { tab, trail, secrets, onStep, tracer } = caller.visitor;
  trail.add(record);
  if (tab.closed)
    throw new NavigationError("The session is closed. If this step was called before that, an await is missing.");
  if (MAY_DOWNLOAD.has(record.name)) tab.download = undefined;
  const context = new StepContext(caller, record);
  const work = async (): Promise<void> => {
    try {
      await (tab.browser ? untilItStays(step, context) : step(context, ...record.args));
    } finally {
      if (tab.skippedHandler) trail.noteSkipped(record, tab.skippedHandler);
      tab.skippedHandler = undefined;
    }
  };
  const perform = tracer ? () => tracer.follow(record, callSite, work) : work;
  if (!onStep) return perform();

  const announce = (): void => onStep(secrets.redact(describeStep(record, secrets)));
  // A block is announced before the steps inside it; any other step once it is known what to mask.
  const isBlock = record.name === "within" || record.name === "pipe";
  if (isBlock) announce();
  try {
    await perform();
  } finally {
    if (!isBlock) announce();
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
