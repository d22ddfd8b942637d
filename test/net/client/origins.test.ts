import { createSession, type Session, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { bystander } from "../../helpers/bystander.ts";
import { appWith, expectUsable, failureOf, HTML, navigationFailure, TARGETS } from "../../helpers/faults.ts";

/** `/page` shows the markup. `/302` and the like, and `/refresh`, lead to `url`. */
const leadingTo = (url: string, markup = "") =>
  appWith((request, response) => {
    const status = Number(request.url?.slice(1));
    if (status) response.writeHead(status, { location: url }).end();
    else response.writeHead(200, request.url === "/refresh" ? { ...HTML, refresh: `0;url=${url}` } : HTML).end(markup);
  });

const link = (session: Session) => session.visit("/page").clickLink("Go");
const button = (session: Session) => session.visit("/page").clickButton("Go");
const FORM = "<button>Go</button></form>";

const WAYS: [name: string, markup: (url: string) => string, go: (session: Session) => PromiseLike<unknown>][] = [
  ["a link", (url) => `<a href="${url}">Go</a>`, link],
  ["a download link", (url) => `<a href="${url}" download>Go</a>`, link],
  ["a data-method link", (url) => `<a href="${url}" data-method="delete">Go</a>`, link],
  ["a data-to button", (url) => `<button data-to="${url}" data-method="delete">Go</button>`, button],
  ["a GET form", (url) => `<form action="${url}">${FORM}`, button],
  ["a POST form", (url) => `<form method="post" action="${url}">${FORM}`, button],
  ["a formaction", (url) => `<form method="post"><button formaction="${url}">Go</button></form>`, button],
  ["a 302", () => "", (session) => session.visit("/302")],
  ["a 307 after a POST", () => `<form method="post" action="/307">${FORM}`, button],
  [
    "a meta refresh",
    (url) => `<meta http-equiv="refresh" content="0;url=${url}">`,
    (session) => session.visit("/page"),
  ],
  ["a Refresh header", () => "", (session) => session.visit("/refresh")],
];

describe.each(TARGETS)("%s", (_, mount) => {
  test.each(WAYS)("%s to another origin sends nothing there, nor does a reload or a return", async (_, markup, go) => {
    const { origin, seen } = await bystander();
    const session = await visit(await mount(leadingTo(`${origin}/out`, markup(`${origin}/out`)).server), "/");
    await go(session);
    await session.assertPath(`${origin}/out`).reloadPage().goBack().goForward();
    expect(await navigationFailure(session.refuteHas("h1"))).toMatch(/^There is no page/);
    await expectUsable(session);
    expect(seen.connections).toBe(0);
  });

  test.each<[string, (host: string) => string]>([
    ["without a scheme", (host) => `<a href="//${host}/">Go</a>`],
    ["with backslashes", (host) => `<a href="/\\${host}/">Go</a>`],
    ["with a tab in it", (host) => `<a href="/&#9;/${host}/">Go</a>`],
    ["with a user name", (host) => `<a href="http://localhost@${host}/">Go</a>`],
    ["under a <base>", (host) => `<base href="http://${host}/"><a href="/">Go</a>`],
  ])("a link %s is still seen to lead to another origin", async (_, markup) => {
    const { origin, seen } = await bystander();
    const session = createSession(await mount(leadingTo("", markup(new URL(origin).host)).server));
    await link(session);
    expect(session.url).toBe(`${origin}/`);
    expect(seen.connections).toBe(0);
  });

  test("visit() and request() refuse another origin", async () => {
    const { origin, seen } = await bystander();
    const { host } = new URL(origin);
    const session = await visit(await mount(leadingTo("").server), "/");
    for (const address of [origin, new URL(origin), `//${host}`, `/\\${host}`, `\\\\${host}`, `/\t/${host}`]) {
      expect(await navigationFailure(session.visit(address))).toMatch(/outside the session's origins/);
      const raw = session.unwrap((hatch) => hatch.kind === "http" && hatch.request(address));
      expect(await navigationFailure(raw)).toMatch(/outside the session's origins/);
    }
    expect(seen.connections).toBe(0);
  });

  test("what a browser would load beside the page is not fetched", async () => {
    const { origin, seen } = await bystander();
    const markup = `<link rel="stylesheet" href="${origin}"><script src="${origin}"></script><img src="${origin}">
      <iframe src="${origin}"></iframe><a href="/" ping="${origin}">Go</a>`;
    await link(createSession(await mount(leadingTo("", markup).server))).assertHas("h1", "Home");
    expect(seen.connections).toBe(0);
  });

  test("an allowed origin is reached, but without the target's headers", async () => {
    const { origin, seen } = await bystander();
    const options = { allowedOrigins: [origin], headers: { authorization: "Bearer abc", "x-api-key": "abc" } };
    const session = await visit(await mount(leadingTo(origin).server), "/302", options).assertHas("h1", "Elsewhere");
    await session.unwrap((hatch) => hatch.kind === "http" && hatch.request("/307", { headers: { "x-token": "abc" } }));
    expect(seen.headers).toHaveLength(2);
    expect(JSON.stringify(seen.headers)).not.toContain("abc");
  });

  describe.each([
    ["file:", import.meta.url],
    ["javascript:", "javascript:globalThis.opened=1"],
    ["mailto:", "mailto:sam@example.test"],
    ["data:", "data:text/html,<h1>bystander</h1>"],
  ])("a %s URL", (_, url) => {
    test("is not opened in any way", async () => {
      for (const [, markup, go] of WAYS) {
        const app = leadingTo(url, markup(url));
        const session = createSession(await mount(app.server));
        await go(session).then(undefined, (error) => expect(error.name).toMatch(/^(Element|Navigation)Error$/));
        // The word is in this file and in the data: URL, as text.
        expect((await failureOf(session.assertText("bystander"))).name).toMatch(/^(Assertion|Navigation)Error$/);
        expect(await navigationFailure(session.visit(url))).toMatch(/Only http and https/);
      }
      expect(globalThis).not.toHaveProperty("opened");
    });
  });
});
