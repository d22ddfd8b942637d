import type { Element, ParentNode } from "domhandler";
import { takesFocus } from "../dom/focus.ts";
import type { HtmlDocument } from "../dom/nodes.ts";
import { flatClosest } from "../dom/shadow.ts";
import { ForeignFailure, Miss } from "../errors/errors.ts";
import type { Demands } from "../locate/find-one.ts";
import { findUsable } from "../locate/find-one.ts";
import type { Search } from "../locate/search.ts";
import { now } from "../support/clock.ts";
import type { Intent, Tab } from "../tab/tab.ts";
import { resolveScope, type Scope } from "./scope.ts";
import type { StepRecord } from "./trail.ts";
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

/** What a running step works with. */
export class StepContext {
  readonly caller: Caller;
  readonly record: StepRecord;
  readonly tab: Tab;

  constructor(caller: Caller, record: StepRecord) {
    this.caller = caller;
    this.record = record;
    this.tab = caller.visitor.tab;
  }

  /** The page's document, or else an error that says why there is none. */
  get document(): HtmlDocument {
    return this.tab.requirePage().document;
  }

  intent({ validate = this.tab.settings.validate, confirm = true }: Partial<Intent>): Intent {
    return { validate, confirm };
  }

  /** Tries `attempt` now, and again at each change of the page within `timeout`. Then its last miss is the error. */
  async eventually<Result>(attempt: () => Result | Miss, timeout = this.tab.settings.timeout): Promise<Result> {
    const { tab } = this;
    let start: number | undefined;
    let skipped = 0;
    for (;;) {
      await tab.settle();
      const result = attempt();
      if (!(result instanceof Miss)) return result;
      start ??= now();
      const left = start + timeout - skipped - now();
      if (left > 0 && (await tab.nextChange(left))) continue;
      const delay = tab.fastForward(timeout - skipped);
      if (delay === 0) throw result.explain();
      skipped += delay;
    }
  }

  /** As `eventually`, for an attempt on the scope's element, which is looked up afresh each time. */
  inScope<Result>(attempt: (root: ParentNode) => Result | Miss, timeout?: number): Promise<Result> {
    return this.eventually(() => {
      const root = resolveScope(this.caller.scope, this.document);
      return root instanceof Miss ? root : attempt(root);
    }, timeout);
  }

  /** Finds the one usable element and moves the focus to it. `check` may still refuse it before anything happens. */
  async reach(
    search: Search,
    timeout: number | undefined,
    demands?: Demands,
    check?: (element: Element) => Miss | undefined,
  ): Promise<Element> {
    const find = (): Promise<Element> =>
      this.inScope((root) => {
        const element = findUsable(search, root, demands);
        return element instanceof Miss ? element : (check?.(element) ?? element);
      }, timeout);
    const element = await find();
    // The answer to a blur or focus event may replace the element.
    return (await this.tab.focus(flatClosest(element, takesFocus))) ? find() : element;
  }

  /** Runs a function of the test's, with the steps that it starts. What it throws reaches the test untouched. */
  async callBack<Result>(fn: () => Result): Promise<Awaited<Result>> {
    try {
      return await this.caller.visitor.scheduler.runBlock(fn);
    } catch (error) {
      throw new ForeignFailure(error);
    }
  }
}
