import { ElementGone } from "../errors/errors.ts";
import { now } from "../support/clock.ts";
import type { Performer } from "../tab/tab.ts";
import type { Scope } from "./scope.ts";
import { type Caller, type Step, StepContext } from "./step-context.ts";
import { describeStep, type StepRecord } from "./step-log.ts";

/** Steps that may lead to a download. The one before must not pass for theirs, even if they send no request. */
const MAY_DOWNLOAD = new Set(
  "visit goBack goForward clickLink clickButton click doubleClick submit submitForm".split(" "),
);

const MIN_ATTEMPTS = 3;

/** All that is needed to do a step, now or again. */
export interface StepCall {
  readonly step: Step;
  readonly record: StepRecord;
  readonly scope: Scope;
}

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

/** Does one step of a session, and any earlier ones that its tab asks for meanwhile. */
export class StepPerformer implements Performer<StepCall> {
  readonly #caller: Caller;
  readonly #record: StepRecord;
  #context: StepContext | undefined;

  constructor(caller: Caller, record: StepRecord) {
    this.#caller = caller;
    this.#record = record;
  }

  get isRepeatable(): boolean {
    return !this.#context?.hasCalledBack;
  }

  perform({ step, record, scope }: StepCall, isReplay: boolean): Promise<void> {
    const context = new StepContext(isReplay ? { ...this.#caller, scope } : this.#caller, record, isReplay);
    const { tab } = context;
    this.#context = context;
    if (MAY_DOWNLOAD.has(record.name)) tab.download = undefined;
    return tab.browser ? untilItStays(step, context) : step(context, ...record.args);
  }

  describe({ record }: StepCall): string {
    return describeStep(record, this.#caller.visitor.secrets);
  }

  handedOver(reason: string): void {
    this.#caller.visitor.stepLog.handOver = { record: this.#record, reason };
  }
}
