import { describe, expect, test } from "vitest";
import { fails } from "../../session/steps/drivers.ts";
import { answer } from "../common/routes.ts";
import { LINK, open, sheet, styled } from "./open.ts";

const HIDES = ".x { display: none }";
const TEXT = "<p class=x>Secret</p>";

test.for([
  ["a style element", `<style>${HIDES}</style>`, false],
  ["a link", LINK, false],
  ["an import, relative to its sheet", "<link rel=stylesheet href=/css/main.css>", false],
  [
    "an import in a layer, under conditions",
    '<style>@import url("/app.css") layer(a) supports(display: grid) screen;</style>',
    false,
  ],
  ["a data URL", `<link rel=stylesheet href="data:text/css,${HIDES}">`, false],
  [
    "a link that switches itself on",
    `<link rel=stylesheet href=/app.css media=print onload="this.media='all'">`,
    false,
  ],
  ["a link for print", "<link rel=stylesheet href=https://cdn.example/print.css media=print>", true],
  ["a disabled link", "<link rel=stylesheet href=/app.css disabled>", true],
  ["an alternate sheet", '<link rel="alternate stylesheet" title=Other href=/app.css>', true],
  ["a sheet of another set", `<style title=One></style><style title=Two>${HIDES}</style>`, true],
  ["an import after a rule", '<style>a { color: red } @import "/app.css";</style>', true],
  ["an import for print", '<style>@import "/app.css" print;</style>', true],
  ["a style element in another language", `<style type=text/less>${HIDES}</style>`, true],
  ["a sheet for browsers without scripts", `<noscript><style>${HIDES}</style></noscript>`, true],
  ["a container query", `<style>@container (width > 0) { ${HIDES} }</style>`, true],
])("%s", async ([, head, isShown]) => {
  const { page } = open(head + TEXT, { "/app.css": sheet(HIDES), "/css/main.css": sheet('@import "../app.css";') });
  await page.assertHas(".x", { visible: isShown });
});

test("nothing is read without the option, and a failure that it would settle names it", async () => {
  const { page, session, requests } = open(
    `${LINK}<a href=/small class=d-none>Menu</a><a href=/>Menu</a><p>Plain</p>`,
    {},
    { stylesheets: false },
  );
  await fails(page.clickLink("Menu"), "ElementError", "stylesheets: true");
  await fails(session.refuteText("Menu"), "AssertionError", "stylesheets: true");
  await fails(session.refuteHas("a", { visible: true }), "AssertionError", "stylesheets: true");
  await expect(session.refuteText("Plain")).rejects.not.toThrow("stylesheets");
  expect(requests).toEqual([]);
});

test.for([
  ["is missing", LINK, {}, "the server answered 404"],
  ["is no CSS", LINK, { "/app.css": "<h1>Home</h1>" }, "it came as text/html"],
  ["breaks off", LINK, { "/app.css": (request) => request.socket.destroy() }, "failed"],
  ["is on another origin", "<link rel=stylesheet href=https://cdn.example/app.css>", {}, "allowedOrigins"],
  [
    "is imported from there",
    '<style>@import "https://cdn.example/app.css";</style>',
    {},
    "https://cdn.example/app.css",
  ],
])("a sheet that %s fails every step on its page, unless it is ignored", async ([, head, routes, words]) => {
  const { page, session } = open(head + TEXT, { ...routes, "/plain": "Plain" });
  await fails(page, "NavigationError", words);
  await fails(session.assertText("Secret"), "NavigationError", "stylesheets: { ignore }");
  await session.visit("/plain").assertText("Plain");
  for (const ignore of ["app.css", [/app\.css$/g]])
    await open(head + TEXT, routes, { stylesheets: { ignore, extra: HIDES } }).page.refuteText("Secret");
});

test("a sheet that a swap adds is read, and one that it removes is not", async () => {
  const html = `${TEXT}<div id=box></div><p hx-target=#box><button hx-get=/add>Add</button><button hx-get=/drop>Drop</button>`;
  const { page } = open(html, { "/add": LINK, "/drop": "", "/app.css": sheet(HIDES) }, { htmx: { version: 2 } });
  await page.assertText("Secret").clickButton("Add").refuteText("Secret").clickButton("Drop").assertText("Secret");
});

describe("a sheet that changes", () => {
  function changing(headersOf: (css: string) => Record<string, string>) {
    const state = { css: HIDES, statuses: [] };
    const serve = (request, response) => {
      const headers = headersOf(state.css);
      (headers.etag && request.headers["if-none-match"] === headers.etag ? answer(304) : sheet(state.css, headers))(
        request,
        response,
      );
      state.statuses.push(response.statusCode);
    };
    return { state, start: () => open(LINK + TEXT, { "/app.css": serve }) };
  }
  const SHOWS = ".y { display: none }";

  test("is asked for on each page, by its tag if it has one", async () => {
    const { state, start } = changing((css) => ({ etag: `"${css[1]}"` }));
    const session = await start().page.visit("/").refuteText("Secret");
    state.css = SHOWS;
    await session.visit("/").assertText("Secret");
    expect(state.statuses).toEqual([200, 304, 200]);
  });

  test("is kept as long as its headers allow, by that session alone", async () => {
    const { state, start } = changing(() => ({ "cache-control": "max-age=600" }));
    await start().page.visit("/").refuteText("Secret");
    state.css = SHOWS;
    await start().page.assertText("Secret");
    expect(state.statuses).toEqual([200, 200]);
  });
});

test("an import loop ends where it closes", async () => {
  await open(LINK + TEXT, {
    "/app.css": sheet('@import "b.css";'),
    "/b.css": sheet(`@import "app.css"; ${HIDES}`),
  }).page.refuteText("Secret");
});

test.for([
  [
    "imports without end",
    (request, response) => sheet(`@import "${request.url}1";`)(request, response),
    "more than 32 others",
  ],
  [
    "imports that multiply",
    (request, response) =>
      sheet(request.url.length < 30 ? `@import "${request.url}1";`.repeat(3) : "")(request, response),
    "after 1000 others",
  ],
  ["endless nesting", sheet("a{".repeat(100_000)), "more than 128 brackets"],
  ["selectors that multiply", sheet(`a{${"& & & {".repeat(40)}display:none`), "selector of more than 1000 parts"],
  ["a long selector list", sheet(`${".a,".repeat(80_000)}p { display: none }`), "a selector list"],
  ["a long name of a layer", sheet(`@layer ${"x.".repeat(9000)}x { p { display: block } }`), "a layer's name"],
  ["many layers", sheet(Array.from({ length: 12_000 }, (_, at) => `@layer l${at};`).join("")), "10000 layers"],
  ["a sheet of tiny rules", sheet("a{}".repeat(600_000)), "more than 500000 rules"],
  ["an enormous sheet", sheet(" ".repeat(17 * 1024 * 1024)), "more than 16777216 characters"],
])("%s meets a limit", async ([, route, words]) => {
  await fails(
    open(`<link rel=stylesheet href=/app.css?>${TEXT}`, { "/app.css": route }).page.assertText("Secret"),
    "NavigationError",
    words,
  );
});

test("variables that multiply have no value", async () => {
  const doubling = Array.from({ length: 60 }, (_, at) => `--v${at + 1}: var(--v${at}) var(--v${at});`).join("");
  await styled(`.x { --v0: none; ${doubling} display: var(--v60) }`, TEXT).assertText("Secret");
});

test.for([
  ["its header", "text/css; charset=koi8-r", Buffer.from(".\xd6 { display: none }", "latin1")],
  ["its @charset", "text/css", Buffer.from('@charset "windows-1251"; .\xe6 { display: none }', "latin1")],
  ["its byte order mark", "text/css; charset=utf-8", Buffer.from("\ufeff.ж { display: none }", "utf16le")],
  ["its page", "text/css", Buffer.from('@charset "utf-16"; .ж { display: none }')],
] as const)("a sheet is decoded by %s", async ([, type, bytes]) => {
  const served = (_, response) => response.setHeader("content-type", type).end(bytes);
  await open(`${LINK}<p class=ж>Secret</p>`, { "/app.css": served }).page.refuteText("Secret");
});

test("a sheet in a broken data: URL is named", async () => {
  const { page } = open('<link rel=stylesheet href="data:text/css;base64,*">');
  await fails(page, "NavigationError", '"data:text/css;base64,*" is not a valid data: URL');
});
