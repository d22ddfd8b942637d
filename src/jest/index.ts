import { readFile } from "node:fs/promises";
import { matchers, type SessionMatchers } from "../matchers/matchers.ts";
import type { JestHooks } from "../session/runner.ts";
import { watchJest } from "../session/runner.ts";
import { visit } from "../session/session.ts";
import { lazyRequire, loadEverything } from "../support/lazy.ts";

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

interface Globals extends Partial<JestHooks> {
  readonly expect?: {
    extend(added: typeof matchers): void;
    getState(): { currentTestName?: string; testPath?: string };
  };
  readonly beforeAll?: (hook: () => Promise<unknown>) => void;
}

/** Jest refuses a `require` once any concurrent test has ended, so a file with such tests loads all beforehand. */
async function loadBeforeConcurrentTests(): Promise<void> {
  const { testPath } = expect?.getState() ?? {};
  if (!testPath || !/\bconcurrent\b/.test(await readFile(testPath, "utf8"))) return;
  await loadEverything();
  // undici loads its parser with its first connection.
  await visit((_request, response) => response.writeHead(204).end(), "/");
}

const isUnderJest = process.env.JEST_WORKER_ID !== undefined;
// With `injectGlobals: false`, Jest hands these out as a module alone.
const { expect, beforeAll, afterAll, afterEach } =
  "expect" in globalThis || !isUnderJest ? (globalThis as Globals) : lazyRequire<Globals>("@jest/globals")();
expect?.extend(matchers);
// Jest refuses a hook from inside a test.
if (isUnderJest && afterAll && afterEach && !expect?.getState().currentTestName) {
  beforeAll?.(loadBeforeConcurrentTests);
  watchJest({ afterAll, afterEach });
}
