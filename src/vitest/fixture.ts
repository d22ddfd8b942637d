import { messageOf, NavigationError } from "../errors/errors.ts";
import type { Target } from "../net/targets/target.ts";
import type { SessionOptions } from "../session/options.ts";
import { readerOf } from "../session/reader.ts";
import { createSession } from "../session/session.ts";
import type { Session } from "../session/types.ts";

/** What the fixture reads of Vitest's test context. */
interface TestContext {
  readonly task: { readonly name: string; readonly result?: { readonly state: string } | undefined };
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

/**
 * A fixture that gives each test a new session and closes it. When the test fails, it saves the last page and prints where.
 *
 * @example
 * const test = base.extend<{ session: Session }>({ session: sessionFixture(app) });
 */
export function sessionFixture(target: Target, options?: SessionOptions): SessionFixture {
  // Vitest reads this function's source for the fixtures that it needs, so the context must be destructured here.
  return async ({ task }, use) => {
    const session = createSession(target, options);
    try {
      await use(session);
      if (task.result?.state === "fail") await saveLastPage(session, task.name);
      // A failure among the steps that the test did not await still fails the run.
      else await readerOf(session)?.idle();
    } finally {
      await session.close();
    }
  };
}
