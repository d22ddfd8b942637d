import type { RequestListener } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type Chain, createSession, type Session } from "passerby";
import { describe, expect, test } from "vitest";

/** A session on a page, and the paths that it visits from then on. */
async function start() {
  const paths: unknown[] = [];
  const app: RequestListener = (request, response) => {
    paths.push(request.url);
    response.end("<!doctype html><main><p>In</p></main><h1>Out</h1>");
  };
  const session = createSession(app);
  const held = session.visit("/");
  await held;
  paths.length = 0;
  return { session, held, paths };
}

test("steps run in the order of the calls, across chains", async () => {
  const { session, paths } = await start();
  const first = session.visit("/1");
  session.visit("/2");
  first.visit("/3");
  expect(await session.visit("/4")).toBe(session);
  expect(paths).toEqual(["/1", "/2", "/3", "/4"]);
});

test("a chain starts without being awaited, and runs once however often it is", async () => {
  const { session, paths } = await start();
  const chain = session.visit("/1");
  await expect.poll(() => paths, { timeout: 20_000 }).toEqual(["/1"]);
  await Promise.all([chain, chain.finally(() => {})]);
  expect(paths).toEqual(["/1"]);
});

test("a failure skips the rest of its chain, and nothing else", async () => {
  const { session, paths } = await start();
  const failing = session.assertHas("table").visit("/skipped");
  const next = session.visit("/1");
  await expect(failing).rejects.toThrow('Expected "table"');
  await expect(failing.visit("/skipped")).rejects.toThrow('Expected "table"');
  await next.assertHas("h1");
  expect(paths).toEqual(["/1"]);
});

test.each([
  ["an assertion", (session: Session) => session.assertHas("table")],
  ["an action", (session: Session) => session.clickLink("None")],
  ["a wrong call", (session: Session) => session.assertHas("a >")],
  ["a navigation", (session: Session) => session.visit("https://other.test/")],
  ["a scope", (session: Session) => session.within("main", (main) => main.assertHas("h1"))],
])("the session is usable, and unscoped, after %s fails", async (_, fail) => {
  const { session, paths } = await start();
  await expect(fail(session)).rejects.toThrow();
  await session.assertHas("h1").visit("/1");
  expect(paths).toEqual(["/1"]);
});

type Block = (session: Session, fn: (inner: Session) => unknown) => Chain;
type Steps = (on: Session | Chain) => Chain;
type Way = (steps: Steps, given: { inner: Session; session: Session; held: Chain }) => unknown;

/** The ways in which a block's function can start steps. */
const WAYS: Record<string, Way> = {
  returned: (steps, { inner }) => steps(inner),
  awaited: async (steps, { inner }) => void (await steps(inner)),
  "neither returned nor awaited": (steps, { inner }) => void steps(inner),
  "returned from the outer session": (steps, { session }) => steps(session),
  "dropped on the outer session": (steps, { session }) => void steps(session),
  "returned from a chain held outside": (steps, { held }) => steps(held),
  "dropped on a chain held outside": (steps, { held }) => void steps(held),
  "returned after an await": (steps, { inner }) => nextTurn().then(() => steps(inner)),
  "dropped after an await": async (steps, { session }) => {
    await nextTurn();
    steps(session);
  },
  "dropped after an awaited step": async (steps, { inner }) => {
    await inner.assertHas("p");
    steps(inner);
  },
  "dropped by an async helper that is not awaited": (steps, { inner }) => {
    const helper = async () => {
      await inner.assertHas("p");
      await inner.assertHas("p");
      steps(inner);
    };
    helper();
  },
  "returned through nested blocks": (steps, { inner }) => inner.within("p", (p) => p.pipe(steps)),
  "dropped through nested blocks": (steps, { inner, session }) =>
    void inner.within("p", (p) => void p.pipe(() => void steps(session))),
  "returned from a block of another session": (steps, { inner }) => createSession(() => {}).pipe(() => steps(inner)),
};

describe.each<[string, Block]>([
  ["within", (session, fn) => session.within("main", fn)],
  ["pipe", (session, fn) => session.pipe(fn)],
])("%s", (_, block) => {
  describe.each(Object.entries(WAYS))("steps that are %s", (_, way) => {
    test("run before what follows the block", async () => {
      const { session, held, paths } = await start();
      const steps: Steps = (on) => on.visit("/1").visit("/2");
      block(session, (inner) => way(steps, { inner, session, held })).visit("/3");
      await session.visit("/4");
      expect(paths).toEqual(["/1", "/2", "/3", "/4"]);
    });

    test("fail the block", async () => {
      const { session, held, paths } = await start();
      const steps: Steps = (on) => on.assertHas("table").visit("/skipped");
      const chain = block(session, (inner) => way(steps, { inner, session, held })).visit("/skipped");
      await expect(chain).rejects.toThrow('Expected "table"');
      expect(paths).toEqual([]);
    });
  });

  test("a dropped failure skips the later steps of the block", async () => {
    const { session, paths } = await start();
    const chain = block(session, (inner) => {
      inner.assertHas("table");
      inner.visit("/skipped");
    });
    await expect(chain).rejects.toThrow('Expected "table"');
    expect(paths).toEqual([]);
  });

  test("a failure that the function catches does not fail the block", async () => {
    const { session, paths } = await start();
    await block(session, (inner) => inner.assertHas("table").catch(() => inner.visit("/1")));
    expect(paths).toEqual(["/1"]);
  });

  test("what the test starts while a block is waiting runs after it", async () => {
    const { session, paths } = await start();
    let open = () => {};
    const opened = new Promise<void>((resolve) => {
      open = resolve;
    });
    block(session, (inner) => opened.then(() => inner.visit("/1")));
    await nextTurn();
    const outside = session.visit("/2");
    open();
    await outside;
    expect(paths).toEqual(["/1", "/2"]);
  });

  test("the function may add steps to the block's own chain", async () => {
    const { session, paths } = await start();
    const chain: Chain = block(session, () => chain.visit("/1"));
    await chain;
    expect(paths).toEqual(["/1"]);
  });

  test("waiting for the block's own chain, or a later one, is an error and no deadlock", async () => {
    const { session } = await start();
    const own: Chain = block(session, () => own);
    await expect(own).rejects.toThrow("cannot end before it does");

    const waiting = block(session, async () => void (await later));
    const later: Chain = session.visit("/1");
    await expect(waiting).rejects.toThrow("cannot end before it does");
    await later.assertPath("/1");
  });
});

test("the outer session is not scoped inside within", async () => {
  const { session } = await start();
  await session.within("main", (main) => Promise.all([main.refuteHas("h1"), session.assertHas("h1")]));
});
