import { messageOf, NavigationError } from "../errors/errors.ts";
import type { Target } from "../net/targets/target.ts";
import type { SessionOptions } from "../session/options.ts";
import { readerOf } from "../session/reader.ts";
import { createSession } from "../session/session.ts";
import type { Session } from "../session/types.ts";
import { type Annotate, type Task, TraceAttachment } from "./attachment.ts";

/** What the fixture reads of Vitest's test context. */
interface TestContext {
  readonly task: Task;
  readonly annotate?: Annotate;
}

/** A fixture for Vitest's `test.extend`. */
export type SessionFixture = (context: TestContext, use: (session: Session) => Promise<void>) => Promise<void>;

async function saveLastPage(session: Session, test: string): Promise<void> {
  try {
    console.error(`The last page of "${test}" is saved at ${await readerOf(session)?.save()}`);
  } catch (error) {
    // The test's own failure is the one to report. A NavigationError says only that there is no page.
    if (!(error instanceof NavigationError)) console.error(`The last page could not be saved: ${messageOf(error)}`);
  }
}

async function leaveEvidence(session: Session, { name, result }: Task): Promise<void> {
  const message = result?.errors?.[0]?.message ?? "The test failed.";
  // The failure of a step is in the trace already, and names it.
  const isOfStep = /^ {2}Trace: /m.test(message);
  const path = await readerOf(session)?.writeTrace(isOfStep ? undefined : message);
  if (!path) await saveLastPage(session, name);
  else if (!isOfStep) console.error(`The trace of "${name}" is at ${path}`);
}

/**
 * A fixture that gives each test a new session and closes it. When the test fails, it saves the last page and prints where.
 * With the option `trace`, it attaches the trace to the test instead.
 *
 * @example
 * const test = base.extend<{ session: Session }>({ session: sessionFixture(app) });
 */
export function sessionFixture(target: Target, options?: SessionOptions): SessionFixture {
  // Vitest reads this function's source for the fixtures that it needs, so the context must be destructured here.
  return async ({ task, annotate }, use) => {
    const session = createSession(target, options);
    readerOf(session)?.belongsTo(new TraceAttachment(task, annotate));
    try {
      await use(session);
      if (task.result?.state === "fail") await leaveEvidence(session, task);
      // A failure among the steps that the test did not await still fails the run.
      else await readerOf(session)?.idle();
    } finally {
      await session.close();
    }
  };
}
