import type { RequestListener } from "node:http";
import { createSession, visit } from "passerby";
import { expect, test } from "vitest";
import { pageApp, serve } from "../helpers/serve.ts";

const echoHeaders: RequestListener = (request, response) =>
  response.setHeader("content-type", "text/plain").end(JSON.stringify(request.headers));

test("headers and cookies go with every request", async () => {
  await visit(echoHeaders, "/", { headers: { "Accept-Language": "cy" }, cookies: { who: "sam" } })
    .visit("/again")
    .assertText('"accept-language":"cy"')
    .assertText('"cookie":"who=sam"');
});

test("origin is what an in-process app sees", async () => {
  const session = await visit(echoHeaders, "/a", { origin: "https://shop.test" }).assertText('"host":"shop.test"');
  expect(session.url).toBe("https://shop.test/a");
});

test("allowedOrigins lets a link reach another origin, which gets none of the headers", async () => {
  const other = await serve(echoHeaders);
  const home = pageApp(`<a href="${other}/away">Away</a>`);
  await visit(home, "/", { allowedOrigins: [other], headers: { "x-key": "k" } })
    .clickLink("Away")
    .assertText('"host"')
    .refuteText("x-key");
});

test("requestTimeout ends a request that gets no answer", async () => {
  await expect(visit(() => {}, "/", { requestTimeout: 5 })).rejects.toMatchObject({ name: "NavigationError" });
});

test("a step's validate overrides the session's", async () => {
  const chain = visit(pageApp("<form><input required><button>Go</button></form>"), "/", { validate: false });
  await expect(chain.clickButton("Go", { validate: true })).rejects.toMatchObject({ name: "FormValidationError" });
});

test("onStep hears each step in order, with passwords masked", async () => {
  const steps: string[] = [];
  await visit(pageApp('<form><input type="password" aria-label="Key"></form>'), "/", {
    onStep: (step) => steps.push(step),
  }).within("form", (form) => form.fillIn("Key", "abc"));
  expect(steps).toEqual(['visit("/")', 'within("form")', 'fillIn("Key", "***")']);
});

test("an undefined option is a missing one", async () => {
  await visit(pageApp("<p>Hi</p>"), "/", { timeout: undefined }).assertHas("p", { count: undefined });
});

test.each([
  [{ timout: 5 }, 'has no option "timout". Did you mean "timeout"?'],
  [{ timeout: "5" }, "The option timeout of the session must be a number"],
  [{ timeout: -1 }, "not -1"],
  [{ timeout: Number.NaN }, "not NaN"],
  [{ requestTimeout: 0 }, "above 0"],
  [{ validate: "false" }, "true or false"],
  [{ headers: new Headers({ a: "b" }) }, "headers"],
  [{ headers: { "a b": "c" } }, "a b"],
  [{ cookies: { a: "b; c" } }, "encode its value"],
  [{ origin: "shop.test" }, "origin"],
  [{ allowedOrigins: "https://a.test" }, "an array of origins"],
  [{ allowedOrigins: ["a.test"] }, "allowed origin"],
  [{ limits: { redirect: 1 } }, 'Did you mean "redirects"?'],
  [{ limits: { depth: 0 } }, "from 1"],
  [{ live: { socket: "/ws" } }, 'Did you mean "socketPath"?'],
  [{ live: { socketPath: "ws" } }, "a path that starts with"],
  [{ onStep: true }, "a function"],
  ["/users", "must be an object"],
  [null, "not null"],
])("the options %o are a TypeError", (options, words) => {
  expect(() => createSession(echoHeaders, options)).toThrow(
    expect.objectContaining({ name: "TypeError", message: expect.stringContaining(words) }),
  );
});
