import { type SavedState, savedCookies } from "../net/saved-state.ts";
import { Secrets } from "../secrets/secrets.ts";
import { SimulatedTab } from "../simulated-tab/simulated-tab.ts";
import { onDemand } from "../support/lazy.ts";
import type { Intent, Tab } from "../tab/tab.ts";
import { resolveOptions, type SessionSettings } from "./options.ts";
import { type Link, Pending, StepScheduler } from "./queue.ts";
import { type CallSite, report } from "./report.ts";
import { watchStep } from "./runner.ts";
import { StepLog } from "./step-log.ts";
import type { TracedTest, Tracer } from "./tracer.ts";
import type { Session, SessionContext } from "./types.ts";

const browserTab = onDemand(() => import("../browser-tab/browser-tab.ts"));
const autoTab = onDemand(() => import("../auto-tab/auto-tab.ts"));
const tracing = onDemand(() => import("./tracer.ts"));

// A session that is dropped without close() must not leave its page or its streams open.
const abandoned = new FinalizationRegistry<Tab>((tab) => tab.close());

/** The tab's connections hold its settings, which must not keep the visitor from being collected. */
const weakly = (visitor: WeakRef<Visitor>, asSession: (visitor: Visitor) => Session) => (): Session =>
  asSession(visitor.deref() as Visitor);

/** All that a session shares with its scopes. */
export class Visitor {
  /** For a session that may be in a browser, an empty simulated tab stands in until the first step has loaded the real one. */
  tab: Tab;
  readonly secrets: Secrets;
  readonly onStep: ((step: string) => void) | undefined;
  readonly scheduler = new StepScheduler();
  readonly stepLog = new StepLog();
  readonly context: SessionContext = {};
  tracer: Tracer | undefined;
  /** That of the last action. */
  intent: Intent | undefined;
  /** The test that the session belongs to, if a fixture has told. */
  test: TracedTest | undefined;
  readonly #settings: SessionSettings;
  #isPrepared: boolean;
  #isWatched = false;

  constructor(target: unknown, options: unknown, asSession: (visitor: Visitor) => Session) {
    // Bun puts a stub in the place of undici, and its HTTP server takes no connection from memory.
    if (process.versions.bun)
      throw new Error(
        "passerby's sessions need Node and do not run under Bun. Start the test runner with Node; an app that needs Bun can be tested by its URL.",
      );
    const settings = resolveOptions(target, options, () => weakly(new WeakRef(this), asSession));
    this.tab = new SimulatedTab(settings);
    this.secrets = new Secrets(
      () => this.tab,
      (text) => this.stepLog.spellsOut(text),
    );
    this.secrets.addStorage(settings.state.origins);
    this.onStep = settings.onStep;
    this.#settings = settings;
    this.#isPrepared = !settings.browser && !settings.auto && !settings.trace;
  }

  get hasQueuedSteps(): boolean {
    return this.scheduler.queue.length > 1;
  }

  /** Loads what the options ask for, before the first step. */
  prepare(): Promise<void> | undefined {
    return this.#isPrepared ? undefined : this.#load();
  }

  async saveState(): Promise<SavedState> {
    const { tab } = this;
    // A script may have set a cookie since the last step.
    if (tab.browser) await tab.settle();
    const origins = (await tab.browser?.storage()) ?? tab.settings.state.origins;
    this.secrets.addStorage(origins);
    return { cookies: savedCookies(tab.jar), origins: JSON.parse(JSON.stringify(origins)) };
  }

  /** No sooner than it is needed, since the collector then keeps all of the tab's pages for longer. */
  #closeIfAbandoned(): void {
    if (!this.#isWatched) abandoned.register(this, this.tab);
    this.#isWatched = true;
  }

  async #load(): Promise<void> {
    const { browser, auto, trace } = this.#settings;
    const { tab } = this;
    if (browser && tab instanceof SimulatedTab) {
      this.tab = new (await browserTab()).BrowserTab(tab.settings, tab.client);
      if (tab.closed) this.tab.close();
    }
    if (auto && tab instanceof SimulatedTab) this.tab = new (await autoTab()).AutoTab(tab, auto);
    if (trace) this.tracer = new (await tracing()).Tracer(this, trace);
    this.#isPrepared = true;
  }

  /** Queues work that the test asked for by calling `entry`. Its failure points at the line of that call. */
  schedule(entry: CallableFunction, work: (callSite: CallSite) => Promise<void>, previous?: Link): Link {
    const callSite: CallSite = {};
    Error.captureStackTrace(callSite, entry);
    const link = this.scheduler.queue.add(
      () => work(callSite),
      (error) => report(error, this, callSite),
      previous,
    );
    watchStep(link);
    const { browser, auto, htmx, turbo } = this.#settings;
    if (browser || auto || htmx || turbo)
      void link.over?.then(() => this.tab.holdsConnection && this.#closeIfAbandoned());
    return link;
  }

  /** As `schedule`, for work that has a result. */
  enqueue<Result>(entry: CallableFunction, work: () => Promise<Result>, previous?: Link): Promise<Result> {
    let result: Result;
    const link = this.schedule(
      entry,
      async () => {
        result = await work();
      },
      previous,
    );
    return new Pending(link, () => result);
  }
}
