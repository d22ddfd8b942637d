import type { Element, ParentNode } from "domhandler";
import { takesFocus } from "../dom/focus.ts";
import type { HtmlDocument } from "../dom/nodes.ts";
import { documentOf } from "../dom/nodes.ts";
import { flatClosest } from "../dom/shadow.ts";
import { ForeignFailure, Miss } from "../errors/errors.ts";
import type { Spell } from "../locate/calls.ts";
import type { Demands } from "../locate/find-one.ts";
import { findUsable } from "../locate/find-one.ts";
import type { Search } from "../locate/search.ts";
import { governorsOfSubject } from "../scripts/governors.ts";
import { leavesQuestionToLibrary } from "../scripts/questions.ts";
import { describeMarking } from "../scripts/wording.ts";
import { now } from "../support/clock.ts";
import type { BrowserActions, Intent, Subject, Tab } from "../tab/tab.ts";
import { needsBrowser } from "../tab/tab.ts";
import type { Recorder } from "../trace/recorder.ts";
import { respell } from "./respell.ts";
import { resolveScope, type Scope } from "./scope.ts";
import type { StepRecord } from "./step-log.ts";
import type { ValidateOptions } from "./step-options.ts";
import type { Session } from "./types.ts";
import type { Visitor } from "./visitor.ts";

/** The session that a step was called on. */
export interface Caller {
  readonly visitor: Visitor;
  readonly scope: Scope;
  readonly session: Session;
  /** A session of the same visitor with another scope. */
  scoped(scope: Scope): Session;
}

/** A step's work. Its arguments are as the test gave them, still unchecked. */
export type Step = (context: StepContext, ...args: unknown[]) => Promise<void>;

type Check = (element: Element) => Miss | undefined;

/** What a running step works with. */
export class StepContext {
  readonly caller: Caller;
  readonly record: StepRecord;
  readonly tab: Tab;
  /** Whether it has called a function of the test's. */
  hasCalledBack = false;
  readonly #isReplay: boolean;
  #seeksAbsence = false;
  #intent: Intent | undefined;
  #actedOn: Element | undefined;
  /** What the step's assertion last looked at. */
  #subject: Subject | undefined;

  constructor(caller: Caller, record: StepRecord, isReplay: boolean) {
    this.#isReplay = isReplay;
    this.caller = caller;
    this.record = record;
    this.tab = caller.visitor.tab;
  }

  /** The step's own call, changed so that it reaches an element. */
  get spell(): Spell {
    return (change) => respell(this.record, this.caller.visitor.secrets, change);
  }

  /** The document of the page, or of the frame that the scope is in; or else an error that says why there is none. */
  get document(): HtmlDocument {
    const { document } = this.tab.requirePage();
    const root = this.tab.browser ? resolveScope(this.caller.scope, document) : document;
    return (root instanceof Miss ? undefined : documentOf(root)) ?? document;
  }

  /** Undefined unless the session is traced. A trace shows each step once. */
  get recorder(): Recorder | undefined {
    return this.#isReplay ? undefined : this.caller.visitor.tracer?.recorder;
  }

  /** What only a real browser can do, or else an error that names the option. */
  browser(what = `${this.record.name}()`): BrowserActions {
    if (!this.tab.browser) throw needsBrowser(what);
    return this.tab.browser;
  }

  /** The step's answers. All its actions share them, since any may meet the question. */
  intent({ validate, confirm, prompt, timeout }: ValidateOptions, takesAnyConfirm = true): Intent {
    const { settings } = this.tab;
    this.#intent ??= {
      validate: validate ?? settings.validate,
      confirm: confirm ?? true,
      prompt,
      expectsDialog: confirm !== undefined || prompt !== undefined || this.record.precedesDialogCheck === true,
      takesAnyConfirm,
      dialogs: [],
      files: undefined,
      timeout: timeout ?? settings.timeout,
      isForced: this.#subject?.search !== undefined && this.#subject.search.visible !== true,
      awaitsQuestion: confirm === false && !(this.#actedOn && leavesQuestionToLibrary(this.tab, this.#actedOn)),
    };
    this.caller.visitor.intent = this.#intent;
    return this.#intent;
  }

  /** That something is absent must be concluded neither while a push that brings it is on its way, nor long before it goes. */
  seekAbsence(): void {
    this.#seeksAbsence = true;
    this.tab.catchUp();
  }

  /** Notes what an assertion is about to judge. */
  looksAt(root: ParentNode, what: Pick<Subject, "search" | "text">): void {
    this.#subject = { root, search: what.search, text: what.text, isOpen: this.#seeksAbsence };
    this.tab.looksAt?.(this.#subject);
  }

  /** Tries `attempt` now, and again at each change of the page within `timeout`. Then its last miss is the error. */
  async eventually<Result>(attempt: () => Result | Miss, given?: number): Promise<Result> {
    const { tab } = this;
    const timeout = given ?? tab.settings.timeout;
    const maxDelay = this.#seeksAbsence ? (given ?? tab.settings.browserTimeout) : Infinity;
    let start: number | undefined;
    let skipped = 0;
    for (;;) {
      await tab.settle();
      const result = attempt();
      if (!(result instanceof Miss)) return result;
      start ??= now();
      const left = start + timeout - skipped - now();
      if (left > 0 && (await tab.nextChange(left, maxDelay))) continue;
      const delay = tab.fastForward(timeout - skipped);
      if (delay === 0) throw this.#failure(result);
      skipped += delay;
    }
  }

  /** As `eventually`, for an attempt on the scope's element, which is looked up afresh each time. */
  inScope<Result>(attempt: (root: ParentNode) => Result | Miss, timeout?: number): Promise<Result> {
    return this.eventually(() => {
      const root = resolveScope(this.caller.scope, this.tab.requirePage().document);
      return root instanceof Miss ? root : attempt(root);
    }, timeout);
  }

  /** Finds the one usable element. `check` may still refuse it. */
  find(search: Search, timeout: number | undefined, demands?: Demands, check?: Check): Promise<Element> {
    return this.inScope((root) => {
      this.#subject = { root, search, isOpen: false };
      const element = findUsable(search, root, { ...demands, spell: this.spell });
      return element instanceof Miss ? element : (check?.(element) ?? this.actingOn(element));
    }, timeout);
  }

  /** Gives `element` back, once a trace has noted it. */
  actingOn(element: Element): Element {
    this.#actedOn = element;
    this.recorder?.actsOn(element);
    return element;
  }

  /** As `find`, and moves the focus to it. The step's answer to a dialog holds for one that this brings up. */
  async reach(search: Search, options: ValidateOptions, demands?: Demands, check?: Check): Promise<Element> {
    const element = await this.find(search, options.timeout, demands, check);
    this.#aimAt(element);
    // The answer to a blur or focus event may replace the element.
    return (await this.tab.focus(flatClosest(element, takesFocus), this.intent(options)))
      ? this.find(search, options.timeout, demands, check)
      : element;
  }

  /** As `reach`, for a click. */
  async reachToClick(search: Search, options: ValidateOptions, demands?: Demands): Promise<Element> {
    const element = await this.find(search, options.timeout, demands);
    this.#aimAt(element);
    return (await this.tab.mouseDown(element, this.intent(options)))
      ? this.find(search, options.timeout, demands)
      : element;
  }

  /** Runs a function of the test's, with the steps that it starts. What it throws reaches the test untouched. */
  async callBack<Result>(fn: () => Result): Promise<Awaited<Result>> {
    this.hasCalledBack = true;
    try {
      return await this.caller.visitor.scheduler.runBlock(fn);
    } catch (error) {
      throw new ForeignFailure(error);
    }
  }

  #aimAt(element: Element): void {
    const document = documentOf(element);
    if (document) document.aimedAt = element;
  }

  #failure(miss: Miss): Error {
    const { page, browser } = this.tab;
    const subject = this.#subject;
    const [governor] = page && subject && !browser ? governorsOfSubject(page, { ...subject, isOpen: true }) : [];
    this.record.governor = governor && describeMarking(governor);
    if (miss.elements) this.recorder?.checks(miss.elements);
    return miss.explain();
  }
}
