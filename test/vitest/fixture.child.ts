// Run by fixture.test.ts, in a Vitest of its own, since most of these tests are meant to fail.
import { createServer } from "node:http";
import { sessionFixture } from "passerby/vitest";
import { test as base, expect } from "vitest";
import { pageApp } from "../helpers/serve.ts";

const app = createServer(pageApp("<h1>Users</h1><input aria-label=Name><a href=/next>Next</a>"));
const test = base.extend({ session: sessionFixture(app, { origin: "http://app.test" }) });

let earlier;

test("passes", ({ session }) => {
  earlier = session;
  session.visit("/").clickLink("Next");
});

test("the session before ran to its end and was closed", async ({ session }) => {
  expect([earlier.url, session.url]).toEqual(["http://app.test/next", "about:blank"]);
  await expect(earlier.visit("/")).rejects.toThrow("closed");
});

test("closes its own session", ({ session }) => session.close());

test("fails in a matcher", async ({ session }) => {
  await session.visit("/").fillIn("Name", "Sam");
  await expect(session).toHaveElement("h1", "Orders"); // line of the matcher
});

test("fails with a wrong call", async ({ session }) => {
  await expect(session).not.toHaveElement("a >"); // line of the wrong call
});
