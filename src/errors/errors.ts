import type { Element } from "domhandler";
import { USE_A_BROWSER } from "./wording.ts";

/** The base of every error that passerby raises itself, but for the `TypeError` of a wrong call. */
export class PasserbyError extends Error {}

/** An assertion did not hold. */
export class AssertionError extends PasserbyError {
  override readonly name = "AssertionError";
}

/** A step found no element, several, or one that a person could not use. */
export class ElementError extends PasserbyError {
  override readonly name = "ElementError";
}

/** The constraint that a field breaks, as `ValidityState` names it. */
export type ValidityRule =
  | "valueMissing"
  | "typeMismatch"
  | "patternMismatch"
  | "tooShort"
  | "tooLong"
  | "rangeUnderflow"
  | "rangeOverflow"
  | "stepMismatch";

/** One reason why a browser would refuse to submit a form. */
export interface InvalidField {
  /** The field's `name`, or `""` if it has none. */
  readonly name: string;
  /** The broken constraint. */
  readonly rule: ValidityRule;
}

/** A browser's constraint validation would have blocked the submission. Nothing was sent. */
export class FormValidationError extends PasserbyError {
  override readonly name = "FormValidationError";
  /** Each field and rule, in document order. */
  readonly fields: readonly InvalidField[];

  constructor(message: string, fields: readonly InvalidField[] = []) {
    super(message);
    this.fields = fields;
  }
}

/** A page could not be had: a network fault, a time-out, a redirect loop or a limit. */
export class NavigationError extends PasserbyError {
  override readonly name = "NavigationError";
}

/** A live view crashed, refused to join, stopped answering or lost its socket. */
export class LiveError extends PasserbyError {
  override readonly name = "LiveError";
}

/** A real browser is needed, would not start or has died; or its page threw, or opened a dialog that no step expects. */
export class BrowserError extends PasserbyError {
  override readonly name = "BrowserError";
}

/** The page changed between finding an element and acting on it. Nothing was done, so the step starts again. */
export class ElementGone extends ElementError {
  constructor() {
    super("The element was replaced or moved each time that it was about to be used.");
  }
}

/** The simulation has come to its end: only a browser, with the page's scripts, can tell what comes of the step. */
export class ScriptNeeded extends ElementError {
  /** A sentence without its full stop. */
  readonly reason: string;

  constructor(reason: string, remedy = USE_A_BROWSER) {
    super(`${reason}. ${remedy}`);
    this.reason = reason;
  }
}

/** Carries what an in-process app or a test's callback threw, so that it reaches the test untouched. */
export class ForeignFailure extends Error {
  constructor(thrown: unknown) {
    super("Code outside passerby threw", { cause: thrown });
  }
}

/** A search or check that came to nothing. Its wording is worked out only if the failure is final. */
export class Miss {
  readonly explain: () => Error;
  /** The elements that it is about, such as the matches of an ambiguity. */
  readonly elements: readonly Element[] | undefined;

  constructor(explain: () => Error, elements?: readonly Element[]) {
    this.explain = explain;
    this.elements = elements;
  }
}

/** The result of a search, or else the error that explains its miss. */
export function orThrow<Result>(result: Result | Miss): Result {
  if (result instanceof Miss) throw result.explain();
  return result;
}

/** The message of anything thrown. */
export function messageOf(thrown: unknown): string {
  return typeof thrown === "object" && thrown !== null && "message" in thrown ? String(thrown.message) : String(thrown);
}

/** A style sheet that cannot be had or read. It fails every step on its page but those that leave it. */
export class MissingSheet extends NavigationError {}
