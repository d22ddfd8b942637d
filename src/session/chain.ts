import { NavigationError } from "../errors/errors.ts";
import type { SavedState } from "../net/saved-state.ts";
import { StepPerformer } from "./performer.ts";
import { type Link, Pending } from "./queue.ts";
import type { CallSite } from "./report.ts";
import type { Caller, Step } from "./step-context.ts";
import type { StepRecord } from "./step-log.ts";
import { noMoreArguments } from "./steps/arguments.ts";
import { STEPS } from "./steps/index.ts";
import type { Chain, Session, Steps } from "./types.ts";

async function run(step: Step, caller: Caller, record: StepRecord, callSite: CallSite): Promise<void> {
  const preparing = caller.visitor.prepare();
  if (preparing) await preparing;
  const { tab, stepLog, secrets, onStep, tracer } = caller.visitor;
  stepLog.add(record);
  if (tab.closed)
    throw new NavigationError("The session is closed. If this step was called before that, an await is missing.");
  const performer = new StepPerformer(caller, record);
  const call = { step, record, scope: caller.scope };
  const work = async (): Promise<void> => {
    try {
      await (tab.supervise ? tab.supervise(call, performer) : performer.perform(call, false));
    } finally {
      if (tab.skippedHandler) stepLog.noteSkipped(record, tab.skippedHandler);
      tab.skippedHandler = undefined;
    }
  };
  const perform = tracer ? () => tracer.follow(record, callSite, work) : work;
  if (!onStep) return perform();

  const announce = (): void => onStep(secrets.redact(stepLog.titleOf(record, secrets)));
  // A block is announced before the steps inside it; any other step once it is known what to mask.
  const isBlock = record.name === "within" || record.name === "pipe";
  if (isBlock) announce();
  try {
    await perform();
  } finally {
    if (!isBlock || stepLog.handOver?.record === record) announce();
  }
}

/** Whose step it is and, in a chain, which step it follows. */
interface Origin {
  readonly caller: Caller;
  readonly link?: Link;
  readonly record?: StepRecord;
}

/** Queues a step. `entry` is the function that the test called. */
export function startStep(origin: Origin, name: keyof Steps, args: unknown[], entry: CallableFunction): Chain {
  const { caller } = origin;
  const record: StepRecord = { name, args, masked: false };
  if (name === "assertDialog" && origin.record) origin.record.precedesDialogCheck = true;
  const link = caller.visitor.schedule(entry, (callSite) => run(STEPS[name], caller, record, callSite), origin.link);
  return new StepChain({ caller, link, record }) as StepChain & Steps & Pick<Session, "saveState">;
}

/** Gives a class every step as a method, and `saveState`, which waits its turn as they do. */
export function defineSteps<Host>(prototype: Host, originOf: (host: Host) => Origin): void {
  const define = (name: string, value: CallableFunction): unknown =>
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
  for (const name of Object.keys(STEPS) as (keyof Steps)[])
    define(name, function method(this: Host, ...args: unknown[]): Chain {
      return startStep(originOf(this), name, args, method);
    });
  define("saveState", function saveState(this: Host, ...extra: unknown[]): Promise<SavedState> {
    const { caller, link } = originOf(this);
    const save = async (): Promise<SavedState> => {
      noMoreArguments("saveState", extra);
      return caller.visitor.saveState();
    };
    return caller.visitor.enqueue(saveState, save, link);
  });
}

class StepChain extends Pending<Session> {
  readonly #origin: Origin;

  constructor(origin: Required<Origin>) {
    super(origin.link, () => origin.caller.session);
    this.#origin = origin;
  }

  static {
    defineSteps(StepChain.prototype, (chain) => chain.#origin);
  }
}
