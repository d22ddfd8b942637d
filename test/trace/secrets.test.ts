import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { routesApp } from "../browser-tab/open.ts";
import { packageFile } from "../helpers/in-browser.ts";
import { liveServer } from "../helpers/live-server.ts";
import { traced, trafficOf } from "./traces.ts";

const FORM = (attributes, name = "word") =>
  `<form ${attributes}><input type=hidden name=_csrf value=forgery-guard-77><input type=password name=${name} aria-label=Word><button>Go</button></form>`;
const escaped = (value) => value.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
const echo = async (request, response) => {
  const word = new URLSearchParams(await text(request)).get("word") ?? "";
  response
    .setHeader("content-type", "text/html; charset=utf-8")
    .end(`<p title="${escaped(word)}">Not ${escaped(word)}</p>${FORM("")}`);
};

/** The data of a trace's file, without the viewer. */
const dataIn = (file: string) => /id="trace">(.*?)<\/script>/s.exec(file)[1];

test.for([
  ["a POST", "method=post action=/echo"],
  ["a GET", "action=/echo"],
  ["a multipart form", "method=post action=/echo enctype=multipart/form-data"],
  ["a text/plain form", "method=post action=/echo enctype=text/plain"],
  ["an htmx swap", "hx-post=/echo"],
])("a password is nowhere in the trace of %s", async ([, attributes]) => {
  const { session, file } = traced(
    routesApp({
      "/": `<script src=/htmx.org@2.0.11/htmx.js></script><p>Try mellon&amp;"friend'</p>${FORM(attributes)}`,
      "/htmx.org@2.0.11/htmx.js": packageFile("htmx2/dist/htmx.js"),
      "/echo": echo,
    }),
    { htmx: true },
  );
  // The page shows it before it is known to be one.
  await session.visit("/");
  await session.fillIn("Word", "mellon&\"friend'").clickButton("Go").assertText("Not");
  expect(dataIn(file())).toContain("Try ***");
  expect(dataIn(file())).not.toMatch(/mellon|friend/);
});

test("a short password is masked as a whole value, and a token by its name", async () => {
  const { session, trace, file } = traced(routesApp({ "/": FORM("method=post action=/done"), "/done": "Done" }));
  await session.visit("/").fillIn("Word", "zq").clickButton("Go");
  expect(trafficOf(trace(), 2)[0].fields).toEqual([
    ["_csrf", "***"],
    ["word", "***"],
  ]);
  expect(dataIn(file())).not.toMatch(/zq|forgery-guard/);
});

test("a source line does not give away the password of a step that never ran", async () => {
  const { session, file } = traced(routesApp({ "/": "" }));
  const chain = session.visit("/").clickLink("Sign in", { timeout: 0 }).fillIn("Word", "speak-friend"); // or 9731
  await expect(chain).rejects.toThrow();
  expect(dataIn(file())).toContain("fillIn");
  expect(dataIn(file())).not.toMatch(/speak-friend|or 9731/);
});

test("cookies and credentials are masked in headers, and where a page repeats them", async () => {
  const app = (request, response) =>
    response
      .writeHead(200, { "content-type": "text/html", "set-cookie": ["sid=s3cr3t-session-id; HttpOnly", "x=qz"] })
      .end(
        `<a href=/next>Next</a><pre>${request.headers.cookie?.replace(/x=qz/, "")} ${request.headers.authorization}</pre>`,
      );
  const { session, trace, file } = traced(app, { headers: { authorization: "Bearer t0ken-of-the-api" } });
  await session.visit("/").clickLink("Next");
  expect(dataIn(file())).not.toMatch(/s3cr3t|t0ken|qz/);
  const [{ requestHeaders, responseHeaders }] = trafficOf(trace(), 1);
  expect(requestHeaders).toContainEqual(["cookie", "sid=***; x=***"]);
  expect(responseHeaders).toContainEqual(["set-cookie", "sid=***; HttpOnly"]);
});

test("a live page's password and signed session are masked in events and diffs", async () => {
  const html = FORM("id=form phx-change=check", "user[word]");
  const { server } = liveServer({
    html,
    rendered: { s: [`${html}<p>`, "</p>"], 0: "" },
    onEvent: ({ value }) => ({ 0: `Not ${escaped(new URLSearchParams(value).get("user[word]"))}` }),
  });
  const { session, trace, file } = traced(server, { browser: false });
  await session.visit("/").fillIn("Word", "mellon<friend>").assertText("Not");
  expect(dataIn(file())).not.toMatch(/mellon|friend|"session"|"static"/);
  expect(trafficOf(trace(), 1)[0].fields).toContainEqual(["user[word]", "***"]);
});

test("the signed session of a nested view is masked in the diff that brings it", async () => {
  const html = "<button phx-click=open>Open</button>";
  const nested = '<template><div data-phx-session="SFMyNTY.signed" data-phx-static="SFMyNTY.fixed"></div></template>';
  const { server } = liveServer({ html, rendered: { s: [html, ""], 0: "" }, onEvent: () => ({ 0: nested }) });
  const { session, trace, file } = traced(server, { browser: false });
  await session.visit("/").clickButton("Open");
  expect(trafficOf(trace(), 1)[1].text).toContain('data-phx-session=\\"***\\"');
  expect(dataIn(file())).not.toContain("SFMyNTY");
});
