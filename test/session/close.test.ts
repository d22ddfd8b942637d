import { once } from "node:events";
import { createServer } from "node:http";
import { createSession, type Session, visit } from "passerby";
import { expect, test } from "vitest";
import { pageApp } from "../helpers/serve.ts";

const app = pageApp("<h1>Hi</h1>");

test("a closed session takes no step, but can be read and closed again", async () => {
  const session = await visit(app, "/");
  await session.close();
  await expect(session.refuteHas("p")).rejects.toThrow("The session is closed.");
  await session.close();
  expect(session.html).toContain("<h1>Hi</h1>");
});

test("await using closes the session", async () => {
  let leaked: Session;
  {
    await using session = await visit(app, "/").assertHas("h1");
    leaked = session;
  }
  await expect(leaked.visit("/")).rejects.toThrow("The session is closed.");
});

test("close ends a running step, and its connection", async () => {
  const server = createServer();
  const session = createSession(server);
  const failure = session.visit("/").catch((error) => error);
  const [, response] = await once(server, "request");
  await Promise.all([once(response, "close"), session.close()]);
  expect(await failure).toMatchObject({ name: "NavigationError", message: expect.stringContaining("closed") });
});

test("close inside a block fails the steps after it", async () => {
  const chain = visit(app, "/").pipe((session) => session.close());
  await expect(chain.assertHas("h1")).rejects.toThrow("The session is closed.");
});
