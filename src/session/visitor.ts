import { SimulatedTab } from "../simulated-tab/simulated-tab.ts";
import { onDemand } from "../support/lazy.ts";
import type { Tab } from "../tab/tab.ts";
import { resolveOptions } from "./options.ts";
import { type Link, Pending, Scheduler } from "./queue.ts";
import { type CallSite, report } from "./report.ts";
import { watchStep } from "./runner.ts";
import { Secrets } from "./secrets.ts";
import { Trail } from "./trail.ts";
import type { Session, SessionContext } from "./types.ts";

const browserTab = onDemand(() => import("../browser-tab/browser-tab.ts"));

// A session that is dropped without close() must not leave its page or its streams open.
const abandoned = new FinalizationRegistry<Tab>((tab) => tab.close());

/** The tab's connections hold its settings, which must not keep the visitor from being collected. */
const weakly = (visitor: WeakRef<Visitor>, asSession: (visitor: Visitor) => Session) => (): Session =>
  asSession(visitor.deref() as Visitor);

/** All that a session shares with its scopes. */
export class Visitor {
  /** For a session in a browser, an empty simulated tab stands in until the first step has loaded the real one. */
  tab: Tab;
  readonly secrets: Secrets;
  readonly onStep: ((step: string) => void) | undefined;
  readonly scheduler = new Scheduler();
  readonly trail = new Trail();
  readonly context: SessionContext = {};

  constructor(target: unknown, options: unknown, asSession: (visitor: Visitor) => Session) {
    // Bun puts a stub in the place of undici, and its HTTP server takes no connection from memory.
    if (process.versions.bun)
      throw new Error(
        "passerby's sessions need Node and do not run under Bun. Start the test runner with Node; an app that needs Bun can be tested by its URL.",
      );
    const settings = resolveOptions(target, options, weakly(new WeakRef(this), asSession));
    this.tab = new SimulatedTab(settings);
    if (settings.htmx || settings.turbo) abandoned.register(this, this.tab);
    this.secrets = new Secrets(
      () => this.tab,
      (text) => this.trail.spellsOut(text),
    );
    this.onStep = settings.onStep;
  }

  /** Loads the tab that the options ask for, unless that is the present one. */
  prepare(): Promise<void> | undefined {
    const { tab } = this;
    if (!tab.settings.browser || !(tab instanceof SimulatedTab)) return undefined;
    return browserTab().then(({ BrowserTab }) => {
      this.tab = new BrowserTab(tab.settings, tab.client);
      abandoned.register(this, this.tab);
      if (tab.closed) this.tab.close();
    });
  }

  /** Queues work that the test asked for by calling `entry`. Its failure points at the line of that call. */
  schedule(entry: CallableFunction, work: () => Promise<void>, previous?: Link): Link {
    const callSite: CallSite = {};
    Error.captureStackTrace(callSite, entry);
    const link = this.scheduler.queue.add(work, (error) => report(error, this, callSite), previous);
    watchStep(link);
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
