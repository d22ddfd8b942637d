import { lazyRequire } from "../support/lazy.ts";
import { matchers, type SessionMatchers } from "./matchers.ts";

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
  readonly expect?: { extend(added: typeof matchers): void };
}

// With `injectGlobals: false`, Jest hands `expect` out as a module alone.
const expect =
  (globalThis as Globals).expect ??
  (process.env.JEST_WORKER_ID ? lazyRequire<Globals>("@jest/globals")().expect : undefined);
expect?.extend(matchers);
