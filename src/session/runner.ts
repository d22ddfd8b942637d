import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { nextTurn } from "../support/clock.ts";
import type { Link } from "./queue.ts";

// Vitest ends a worker as soon as its last test returns, so a chain that is still running would never get to fail.
const UNDER_VITEST = process.env.VITEST !== undefined;

/** Vitest's ES module, at once: an `import()` would arrive after the test, and its CommonJS entry only throws. */
function loadVitest(): Pick<typeof import("vitest"), "onTestFinished"> {
  const load = createRequire(import.meta.url);
  const manifest = load.resolve("vitest/package.json");
  return load(join(dirname(manifest), load(manifest).exports["."].import.default));
}

async function holdTest(link: Link): Promise<void> {
  // An `await` takes a microtask to reach its chain.
  await undefined;
  await undefined;
  if (link.observed) return;
  try {
    loadVitest().onTestFinished(async () => {
      if (link.observed) return;
      await link.over;
      // Node reports an unhandled rejection between two turns.
      await nextTurn();
    });
  } catch {
    // No test is running, as in a hook of the whole file or a child process, so there is none to hold.
  }
}

/** Keeps the current Vitest test from ending before `link` has, if nobody awaits it. */
export function outlastIfForgotten(link: Link): void {
  if (UNDER_VITEST && !link.queue.isBlock) void holdTest(link);
}
