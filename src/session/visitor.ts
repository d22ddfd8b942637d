import { SimulatedTab } from "../simulated-tab/simulated-tab.ts";
import type { Tab } from "../tab/tab.ts";
import { resolveOptions } from "./options.ts";
import { type Link, Pending, Scheduler } from "./queue.ts";
import { type CallSite, report } from "./report.ts";
import { outlastIfForgotten } from "./runner.ts";
import { Secrets } from "./secrets.ts";
import { Trail } from "./trail.ts";
import type { SessionContext } from "./types.ts";

/** All that a session shares with its scopes. */
export class Visitor {
  readonly tab: Tab;
  readonly secrets: Secrets;
  readonly onStep: ((step: string) => void) | undefined;
  readonly scheduler = new Scheduler();
  readonly trail = new Trail();
  readonly context: SessionContext = {};

  constructor(target: unknown, options: unknown) {
    const settings = resolveOptions(target, options);
    this.tab = new SimulatedTab(settings);
    this.secrets = new Secrets(this.tab);
    this.onStep = settings.onStep;
  }

  /** Queues work that the test asked for by calling `entry`. Its failure points at the line of that call. */
  schedule(entry: CallableFunction, work: () => Promise<void>, previous?: Link): Link {
    const callSite: CallSite = {};
    Error.captureStackTrace(callSite, entry);
    const link = this.scheduler.queue.add(work, (error) => report(error, this, callSite), previous);
    outlastIfForgotten(link);
    return link;
  }

  /** As `schedule`, for work that has a result. */
  enqueue<Result>(entry: CallableFunction, work: () => Promise<Result>): Promise<Result> {
    let result: Result;
    const link = this.schedule(entry, async () => {
      result = await work();
    });
    return new Pending(link, () => result);
  }
}
