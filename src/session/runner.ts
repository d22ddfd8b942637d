import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { nextTurn } from "../support/clock.ts";
import type { Link } from "./queue.ts";

// A runner ends a worker as soon as its last test returns, so a chain that is still running would never get to fail.

const UNDER_VITEST = process.env.VITEST !== undefined;

/** Vitest's ES module, at once: an `import()` would arrive after the test, and its CommonJS entry only throws. */
function loadVitest(): Pick<typeof import("vitest"), "onTestFinished"> {
  const load = createRequire(import.meta.url);
  const manifest = load.resolve("vitest/package.json");
  return load(join(dirname(manifest), load(manifest).exports["."].import.default));
}

async function outlast(link: Link): Promise<void> {
  if (link.observed) return;
  await link.over;
  // Node reports an unhandled rejection between two turns.
  await nextTurn();
}

async function holdTest(link: Link): Promise<void> {
  // An `await` takes a microtask to reach its chain.
  await undefined;
  await undefined;
  if (link.observed) return;
  try {
    loadVitest().onTestFinished(() => outlast(link));
  } catch {
    // No test is running, as in a hook of the whole file or a child process, so there is none to hold.
  }
}

/** The steps that are still running, once a runner's hook has asked for them. */
let running: Set<Link> | undefined;

/** Gives a hook for after each test, which waits for the steps that nobody awaits. */
export function forgottenStepsHook(): () => Promise<unknown> {
  running ??= new Set();
  return () => Promise.all([...(running ?? [])].map(outlast));
}

/** Keeps the current test from ending before `link` has, if nobody awaits it. */
export function outlastIfForgotten(link: Link): void {
  if (link.queue.isBlock) return;
  if (running?.add(link)) void link.over?.then(() => running?.delete(link));
  else if (UNDER_VITEST) void holdTest(link);
}
