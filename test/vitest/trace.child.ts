// Run by trace.test.ts, in a Vitest of its own, since some of these tests are meant to fail.
import { sessionFixture } from "passerby/vitest";
import { test as base, expect } from "vitest";
import { pageApp } from "../helpers/serve.ts";

const app = pageApp("<h1>Users</h1><a href=/next>Next</a>");
const test = base.extend({ session: sessionFixture(app), always: sessionFixture(app, { trace: { when: "always" } }) });

test("passes", async ({ session }) => {
  await session.visit("/");
});

test("passes, and is always traced", async ({ always }) => {
  await always.visit("/");
  await always.clickLink("Next");
});

test("fails in a step", async ({ session }) => {
  await session.visit("/").assertText("Orders");
});

test("fails outside a step", async ({ session }) => {
  await session.visit("/");
  expect(session.path).toBe("/orders");
});
