import { createSession, visit } from "passerby";
import { button } from "passerby/query";
import "passerby/vitest";
import { expect, test } from "vitest";
import { liveServer } from "../helpers/live-server.ts";
import { pageApp } from "../helpers/serve.ts";
import { open } from "../query/support.ts";

const HTML = "<h1>Users</h1><p>a</p><p>b</p><button>Save</button>";

test.for([
  ["toHaveElement", ["h1"], ["h2"]],
  ["toHaveElement", ["h1", "User"], ["h1", "User", { exact: true }]],
  ["toHaveElement", ["p", { count: 2 }], ["p", { count: 1 }]],
  ["toHaveElement", [button("Save")], [button("Delete")]],
  ["toHaveText", [/^Users/], ["Orders"]],
  ["toHavePath", ["/"], ["/", { queryParams: { a: 1 } }]],
])("%s holds for %o and not for %o", async ([name, present, absent]) => {
  const session = await open(HTML);
  await expect(session)[name](...present);
  await expect(session).not[name](...absent);
  await expect(expect(session)[name](...absent)).rejects.toThrow(/^Expected /);
  await expect(expect(session).not[name](...present)).rejects.toThrow(/^Expected /);
});

test("the subject may be a chain, a scoped session or a promise of a session", async () => {
  await expect(open(HTML)).toHaveText("Users");
  await expect(Promise.resolve(open(HTML))).toHaveText("Users");
  await open(HTML).within("h1", (heading) => expect(heading).not.toHaveText("Save"));
});

test("a failure has the assertion's message", async () => {
  const messageOf = (failing) => failing.catch((error) => error.message);
  expect(await messageOf(expect(open(HTML)).toHaveElement("h1", "Orders"))).toBe(
    await messageOf(open(HTML).assertHas("h1", "Orders")),
  );
});

test.for([
  ["a malformed selector", () => expect(open(HTML)).not.toHaveElement("a >"), TypeError],
  ["an unknown option", () => expect(open(HTML)).not.toHaveText("x", { exactly: true }), TypeError],
  ["a subject that is no session", () => expect(HTML).not.toHaveText("x"), "Expected a session or a chain"],
  ["no subject", () => expect(undefined).not.toHavePath("/x"), TypeError],
  ["a missing page", () => expect(createSession(pageApp(""))).not.toHaveElement("p"), "There is no page"],
  ["a failed step before it", () => expect(open(HTML).clickLink("Nope")).not.toHaveText("x"), "Nope"],
  ["a failed assertion before it", () => expect(open(HTML).assertHas("h2")).not.toHaveText("x"), "h2"],
  ["a query that matches too many", () => expect(open(HTML + HTML)).not.toHaveElement(button("Save")), "found 2"],
])(".not does not pass for %s", async ([, check, error]) => {
  await expect(check()).rejects.toThrow(error);
});

test("as asymmetric matchers, which cannot wait, they throw", async () => {
  const session = await open(HTML);
  expect(() => expect({ session }).toEqual({ session: expect.not.toHaveText("Users") })).toThrow("is asynchronous");
});

test("on a live page they wait for a push", async () => {
  const live = liveServer({ rendered: { s: ["<p>", "</p>"], 0: "Loading" } });
  await using session = await visit(live.server, "/", { timeout: 20_000 });
  const waiting = expect(session).not.toHaveText("Loading");
  live.push("diff", { 0: "Done" });
  await waiting;
  await expect(session).toHaveElement("p", "Done", { timeout: 0 });
});
