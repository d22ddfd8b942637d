import type { Text } from "../dom/text.ts";
import { AssertionError } from "../errors/errors.ts";
import { wrongInput } from "../query/extraction.ts";
import { readerOf } from "../session/reader.ts";
import type { HasOptions, PathOptions, Selector, TextOptions } from "../session/step-options.ts";
import type { Steps } from "../session/types.ts";

/** The matchers that `expect(session)` and `expect(chain)` gain. Each must be awaited. */
export interface SessionMatchers {
  /** As `assertHas`; with `.not`, as `refuteHas`. */
  toHaveElement(selector: Selector, options?: HasOptions): Promise<void>;
  /** As `assertHas` with a text; with `.not`, as `refuteHas`. */
  toHaveElement(selector: Selector, text: Text | number | undefined, options?: HasOptions): Promise<void>;
  /** As `assertText`; with `.not`, as `refuteText`. */
  toHaveText(text: Text | number, options?: TextOptions): Promise<void>;
  /** As `assertPath`; with `.not`, as `refutePath`. */
  toHavePath(path: string | RegExp, options?: PathOptions): Promise<void>;
}

interface Verdict {
  pass: boolean;
  message: () => string;
}

type Matcher = (this: { isNot?: boolean }, received: unknown, ...args: unknown[]) => Promise<Verdict>;

type StepMethods = Record<keyof Steps, (...args: unknown[]) => PromiseLike<unknown>>;

async function judge(received: unknown, step: keyof Steps, args: unknown[], isNot: boolean): Promise<Verdict> {
  // A session is not awaited, so that the check keeps its place among the steps.
  const subject = readerOf(received) ? received : await received;
  if (!readerOf(subject)) throw wrongInput(subject, "a session or a chain");
  try {
    await (subject as StepMethods)[step](...args);
    return { pass: !isNot, message: () => "" };
  } catch (error) {
    // Only a step that passed gives a pass: `.not` runs the opposite step, and does not invert a failure.
    if (error instanceof AssertionError) return { pass: isNot, message: () => error.message };
    // The step was called here. What is left of the stack is the line that awaits the matcher.
    if (error instanceof Error) Error.captureStackTrace(error, judge);
    throw error;
  }
}

function matcherOf(name: keyof SessionMatchers, assertion: keyof Steps, refutation: keyof Steps): Matcher {
  return function (received, ...args) {
    const isNot = this.isNot === true;
    const verdict = judge(received, isNot ? refutation : assertion, args, isNot);
    // An asymmetric matcher reads `pass` without waiting, and `expect.not` would take its absence for a success.
    return Object.defineProperty(verdict, "pass", {
      get() {
        verdict.catch(() => {});
        throw new TypeError(
          `${name}() is asynchronous, so it cannot be an asymmetric matcher. Await expect(session).${name}().`,
        );
      },
    });
  };
}

/** The matchers, for an `expect.extend` of your own. Importing the entry point has already registered them. */
export const matchers: Record<keyof SessionMatchers, Matcher> = {
  toHaveElement: matcherOf("toHaveElement", "assertHas", "refuteHas"),
  toHaveText: matcherOf("toHaveText", "assertText", "refuteText"),
  toHavePath: matcherOf("toHavePath", "assertPath", "refutePath"),
};
