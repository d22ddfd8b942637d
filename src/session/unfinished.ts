// A runner ends a worker as soon as its last test returns, so a step that is still running would never get to fail.

import { messageOf } from "../errors/errors.ts";
import { nextTurn } from "../support/clock.ts";
import type { Link } from "./queue.ts";

/** How long the end of a test waits for steps. It covers the default time-outs, and frees a test that left one hanging. */
export const PATIENCE_MS = 15_000;

const running = new Set<Link>();
/** The messages of the steps that have failed while the runner could not hear of unhandled rejections. */
const failures = new Set<string>();
/** The rejections that came of those failures, and that nobody has handled. */
const lost = new Map<Promise<unknown>, unknown>();

function onUnhandled(reason: unknown, promise: Promise<unknown>): void {
  if ([...failures].some((message) => messageOf(reason).includes(message))) lost.set(promise, reason);
}

const onHandled = (promise: Promise<unknown>): void => void lost.delete(promise);

/** Vitest leaves unhandled rejections alone once there is a listener beside its own, such as an app's. */
function noteFailure(error: unknown): void {
  if (process.listenerCount("unhandledRejection") < 2) return;
  if (failures.size === 0) process.on("unhandledRejection", onUnhandled).on("rejectionHandled", onHandled);
  failures.add(messageOf(error));
}

/** Notes a step, so that `finishSteps` can wait for it. */
export function trackStep(link: Link): void {
  running.add(link);
  void link.over?.then(() => {
    running.delete(link);
    if (link.failure) noteFailure(link.failure.error);
  });
}

/** Waits until no step that passes the test is running, nor about to be started by one that has just ended. */
async function outlast(isWaitedFor: (link: Link) => boolean): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<"late">((resolve) => {
    timer = setTimeout(resolve, PATIENCE_MS, "late");
  });
  for (;;) {
    // Node reports an unhandled rejection between two turns.
    await nextTurn();
    const left = [...running].filter(isWaitedFor);
    if (left.length === 0) break;
    if ((await Promise.race([Promise.all(left.map(({ over }) => over)), late])) !== "late") continue;
    for (const link of left) running.delete(link);
    break;
  }
  clearTimeout(timer);
}

/**
 * For the end of a test: lets the steps that it left running end, and throws a failure that the runner has not heard
 * of. While other tests are running, only steps that nobody awaits are known not to be theirs.
 */
export async function finishSteps(areOthersRunning = false): Promise<void> {
  await outlast((link) => !areOthersRunning || !link.observed);
  const reasons = [...lost.values()];
  lost.clear();
  if (!areOthersRunning) {
    process.off("unhandledRejection", onUnhandled).off("rejectionHandled", onHandled);
    failures.clear();
  }
  if (reasons.length > 1) throw new AggregateError(reasons, `${reasons.length} steps that nobody awaited have failed.`);
  if (reasons.length > 0) throw reasons[0];
}
