// Has the test runner call `finishSteps` as a test ends.

import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { RunnerTask } from "vitest";
import { now, setTimeout } from "../support/clock.ts";
import type { Link } from "./queue.ts";
import { finishSteps, PATIENCE_MS, trackStep } from "./unfinished.ts";

const HOOK_TIMEOUT_MS = 3 * PATIENCE_MS;
const POLL_MS = 5;

type VitestHooks = Pick<typeof import("vitest"), "afterAll" | "expect" | "onTestFinished">;

export interface JestHooks {
  afterEach(hook: () => Promise<void>, timeout: number): void;
  afterAll(hook: () => Promise<void>, timeout: number): void;
}

/** Called with each step, once a runner is known. */
let onStep: ((link: Link) => void) | undefined;

export const watchStep = (link: Link): void => onStep?.(link);

/** Vitest refuses a hook at the wrong moment: one for a test when none is running, one for a file once it has begun. */
function accepts(register: () => void): boolean {
  try {
    register();
    return true;
  } catch {
    return false;
  }
}

const hasRunningTest = (task: RunnerTask): boolean =>
  task.type === "suite" ? task.tasks.some(hasRunningTest) : task.result?.state === "run";

/** For a file that has no hook of its own: outlasts the tests that run beside this one, and then their steps. */
async function finishLast({ file }: RunnerTask): Promise<void> {
  const deadline = now() + PATIENCE_MS;
  while (hasRunningTest(file) && now() < deadline) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  await finishSteps();
}

export function watchVitest({ afterAll, expect, onTestFinished }: VitestHooks): void {
  // Without isolation this module is loaded for a worker's first file alone, so each test gets a hook too.
  const hookedFile = accepts(() => afterAll(() => finishSteps(), HOOK_TIMEOUT_MS)) && expect.getState().testPath;
  let hookedTest: string | undefined;
  onStep = (link) => {
    trackStep(link);
    const { testPath, currentTestName } = expect.getState();
    const test = `${testPath} ${currentTestName}`;
    const finish = ({ task }: { task: RunnerTask }): Promise<void> => {
      hookedTest = undefined;
      return task.concurrent && testPath !== hookedFile ? finishLast(task) : finishSteps(task.concurrent);
    };
    if (test !== hookedTest && accepts(() => onTestFinished(finish, HOOK_TIMEOUT_MS))) hookedTest = test;
  };
}

export function watchJest({ afterEach, afterAll }: JestHooks): void {
  afterEach(() => finishSteps(), HOOK_TIMEOUT_MS);
  // Jest runs no afterEach for a concurrent test.
  afterAll(() => finishSteps(), HOOK_TIMEOUT_MS);
  onStep = trackStep;
}

/** Vitest's ES module. Its CommonJS entry only throws, and an `import()` would come after the file's hooks are set. */
function requireVitest(): VitestHooks {
  const load = createRequire(import.meta.url);
  const manifest = load.resolve("vitest/package.json");
  return load(join(dirname(manifest), load(manifest).exports["."].import.default));
}

// So that a forgotten chain fails a Vitest run without `passerby/vitest` too.
if ("__vitest_worker__" in globalThis) accepts(() => watchVitest(requireVitest()));
