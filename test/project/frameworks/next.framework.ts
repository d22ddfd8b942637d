import { once } from "node:events";
import { createServer } from "node:http";
import { createSession, visit } from "passerby";
import { beforeAll, expect, test, vi } from "vitest";
import { buildNext } from "../../../fixtures/frameworks/next/index.ts";
import { Notebook, setFixture } from "../../../fixtures/frameworks/notebook.ts";
import { serve } from "../../helpers/serve.ts";
import { journey, signIn, testJourney } from "./journey.ts";

let createApp;
let app;
// Once hydrated, Next.js fetches the page that an action redirects to from the address of the first app of its folder.
const server = createServer((request, response) => app.getRequestHandler()(request, response));
beforeAll(async () => {
  createApp = await buildNext();
  await once(server.listen(0, "127.0.0.1"), "listening");
  app = createApp({ hostname: "127.0.0.1", port: server.address().port });
  return () => server.close().closeAllConnections();
});

function create(notes = new Notebook(), options = { secure: false }) {
  setFixture(notes, options);
  return app;
}

testJourney({ create, refusedSignIn: 200 });

test("in a browser, the same journey goes through the hydrated app", async () => {
  const notes = new Notebook();
  await create(notes).prepare();
  await using session = await visit(`http://127.0.0.1:${server.address().port}`, "/sign-in", { browser: true });
  await session.evaluate("typeof next.router.push", (type) => expect(type).toBe("function")).pipe(journey, notes, 200);
});

test("a page behind loading.tsx is streamed, and takes its place", async () => {
  const session = await createSession(create()).pipe(signIn).assertText("Notes of").refuteText("Loading");
  expect(session.html).toContain("$RC(");
});

test("a guard's redirect is followed although the response has begun, on an app that is prepared already", async () => {
  create();
  const prepared = createApp();
  await prepared.prepare();
  const prepare = vi.spyOn(prepared, "prepare");
  await visit(prepared, "/notes", { timeout: 0 }).refuteText("Loading").assertPath("/sign-in");
  expect(prepare).not.toHaveBeenCalled();

  const origin = await serve(prepared.getRequestHandler());
  expect(await (await fetch(`${origin}/notes`, { redirect: "manual" })).text()).toContain("__next-page-redirect");
});

test("a server action refuses a form of another origin", async ({ onTestFinished }) => {
  const log = vi.spyOn(console, "error").mockReturnValue();
  onTestFinished(() => log.mockRestore());
  const session = createSession(create(), { headers: { origin: "http://other.test" } });
  await session.pipe(signIn).assertStatus(500).visit("/notes").assertPath("/sign-in");
});
