import { matchers, type SessionMatchers } from "../matchers/matchers.ts";
import { forgottenStepsHook } from "../session/runner.ts";
import { lazyRequire } from "../support/lazy.ts";

export { matchers, type SessionMatchers };

declare global {
  namespace jest {
    interface Matchers<R> extends SessionMatchers {}
  }
}

// biome-ignore lint/suspicious/noTsIgnore: it is an error only in a program without Jest, such as this one
// @ts-ignore
declare module "expect" {
  interface Matchers<R> extends SessionMatchers {}
}

interface Globals {
  readonly expect?: { extend(added: typeof matchers): void; getState(): { currentTestName?: string } };
  readonly afterEach?: (hook: () => Promise<unknown>) => void;
}

const isUnderJest = process.env.JEST_WORKER_ID !== undefined;
// With `injectGlobals: false`, Jest hands these out as a module alone.
const { expect, afterEach } =
  "expect" in globalThis || !isUnderJest ? (globalThis as Globals) : lazyRequire<Globals>("@jest/globals")();
expect?.extend(matchers);
// Jest refuses a hook from inside a test.
if (isUnderJest && !expect?.getState().currentTestName) afterEach?.(forgottenStepsHook());
