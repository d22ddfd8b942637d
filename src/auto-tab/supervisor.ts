import type { Element } from "domhandler";
import type { BrowserTab } from "../browser-tab/browser-tab.ts";
import { BrowserError, messageOf } from "../errors/errors.ts";
import { lines } from "../errors/wording.ts";
import type { NetworkRecorder } from "../net/network-recorder.ts";
import type { SimulatedTab } from "../simulated-tab/simulated-tab.ts";
import { onDemand } from "../support/lazy.ts";
import type { AutoSettings } from "../tab/settings.ts";
import type { Intent, Performer, Subject, Tab } from "../tab/tab.ts";
import { USE_A_BROWSER_THROUGHOUT } from "./answers.ts";
import { Detector } from "./detector.ts";
import { Journal, type Segment } from "./journal.ts";
import { replay } from "./replay.ts";
import { type Cause, causeOf } from "./verdict.ts";

const browserTab = onDemand(() => import("../browser-tab/browser-tab.ts"));

/** What an action is about. */
export interface Action {
  readonly element?: Element | undefined;
  readonly intent?: Intent | undefined;
  /** It only leads up to what the step is for. */
  readonly isPrelude?: boolean;
}

/** Runs each step in the simulated tab, and moves to a browser once one cannot stay there. */
export class Supervisor {
  tab: Tab;
  readonly #simulated: SimulatedTab;
  readonly #auto: AutoSettings;
  readonly #journal: Journal;
  readonly #detector: Detector;
  /** Why the last failure could not be put to a browser. */
  #unconfirmed: string | undefined;
  /** Whether the running step has done what it is for, whatever has gone wrong since. */
  #hasArrived = false;

  constructor(simulated: SimulatedTab, auto: AutoSettings) {
    this.tab = this.#simulated = simulated;
    this.#auto = auto;
    this.#journal = new Journal(simulated);
    this.#detector = new Detector(simulated, auto, this.#journal);
    simulated.recordWith(this.#journal);
  }

  get notes(): string[] {
    const blind = this.#journal.blind.flatMap(({ exchange, words }) => (exchange.isRepeated ? [] : words));
    const advice = blind.length > 0 && `If they have a say in what is sent, set the option browser: true.`;
    return [this.#unconfirmed, ...blind, advice].filter((note) => typeof note === "string");
  }

  recordWith(recorder: NetworkRecorder): void {
    this.#journal.next = recorder;
  }

  async supervise<Call>(call: Call, performer: Performer<Call>): Promise<void> {
    if (this.tab.browser) return performer.perform(call, false);
    const journal = this.#journal;
    let hasEnded = false;
    this.#unconfirmed = undefined;
    this.#hasArrived = false;
    journal.beginStep();
    try {
      await performer.perform(call, false);
      journal.endStep(call, false);
      hasEnded = true;
      if (!this.tab.browser) await this.#detector.checkPage();
    } catch (error) {
      const cause = this.tab.browser || this.tab.closed ? undefined : causeOf(error, journal, this.#auto);
      // Once an action has loaded the next page, or a function of the test's has run, the step must not be done again.
      const isDone = hasEnded || !performer.isRepeatable || (this.#hasArrived && journal.newSegment !== undefined);
      const segment = isDone ? journal.latest : journal.segment;
      try {
        if (!cause || (cause.isDoubt && !performer.isRepeatable)) throw error;
        await this.#enterBrowser(segment, cause, error);
      } catch (final) {
        if (!hasEnded) journal.endStep(call, true);
        throw final;
      }
      performer.handedOver(cause.reason);
      await this.#replay(segment, performer, () => (isDone ? this.tab.settle() : performer.perform(call, false)));
    }
  }

  /** Does one action of a step. */
  async act<Result>({ element, intent, isPrelude }: Action, action: (tab: Tab) => Promise<Result>): Promise<Result> {
    if (this.tab.browser) return action(this.tab);
    const journal = this.#journal;
    if (element) this.#detector.checkTarget(element);
    // Any answer is meant for a question, which a script may be there to ask.
    if (intent?.expectsDialog && intent !== journal.intent && this.#detector.hasUnrunScripts)
      intent.awaitsQuestion = true;
    journal.intent = intent ?? journal.intent;
    journal.beginAction();
    this.#hasArrived = !isPrelude;
    try {
      const result = await action(this.tab);
      this.#hasArrived = false;
      return result;
    } finally {
      journal.isInAction = false;
      journal.ownCookies();
    }
  }

  async settle(): Promise<void> {
    if (this.tab.browser) return this.tab.settle();
    this.#journal.noteCookieEdits();
    try {
      await this.tab.settle();
    } finally {
      this.#journal.ownCookies();
    }
    await this.#detector.checkPage();
  }

  /** Sends a request of the test's own. */
  async aside<Result>(send: () => Promise<Result>): Promise<Result> {
    this.#journal.isAside = true;
    try {
      return await send();
    } finally {
      this.#journal.isAside = false;
    }
  }

  looksAt(subject: Subject): void {
    if (!this.tab.browser) this.#detector.checkSubject(subject);
  }

  close(): void {
    this.tab.close();
    this.#simulated.close();
  }

  /** Makes a browser's tab the session's. If there can be none, the session stays where it is, and the step fails. */
  async #enterBrowser(segment: Segment, { reason, isDoubt }: Cause, error: unknown): Promise<void> {
    const refuse = (problem: string, cause?: unknown): never => {
      if (!isDoubt) throw new BrowserError(lines(`${reason}.`, `So the step needs a browser. ${problem}`), { cause });
      this.#unconfirmed = `The failure could not be confirmed in a browser. ${problem}`;
      throw error;
    };
    if (segment.obstacle)
      refuse(`The session cannot be handed over, because ${segment.obstacle}. ${USE_A_BROWSER_THROUGHOUT}`);
    const { settings, client } = this.#simulated;
    const own = { browser: this.#auto.browser, auto: undefined, timeout: settings.browserTimeout };
    const tab = new (await browserTab()).BrowserTab({ ...settings, ...own }, client);
    client.transport.recorder = this.#journal.next;
    try {
      await tab.open();
    } catch (cause) {
      client.transport.recorder = this.#journal;
      refuse(messageOf(cause), cause);
    }
    if (this.#simulated.closed) tab.close();
    this.tab = tab;
  }

  async #replay<Call>(segment: Segment, performer: Performer<Call>, rest: () => Promise<void>): Promise<void> {
    // The simulated page stays open for as long as the browser reads its event streams.
    const flowing = new Set(segment.exchanges.filter(({ isFlowing }) => isFlowing));
    const leaveIfDry = (): void => void (flowing.size === 0 && this.#simulated.leave());
    for (const stream of flowing) stream.onDropped = () => void (flowing.delete(stream) && leaveIfDry());
    leaveIfDry();
    try {
      await replay(this.tab as BrowserTab, segment, performer, this.#journal.step, rest);
    } finally {
      for (const exchange of segment.exchanges.splice(0)) {
        if (exchange.isRepeated) continue;
        exchange.forget();
        exchange.onDropped?.();
      }
    }
  }
}
