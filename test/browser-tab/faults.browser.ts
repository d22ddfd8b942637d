import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { fails } from "../session/steps/drivers.ts";
import { AT_ONCE, browse, open, routesApp } from "./open.ts";

test.for([
  ["throw new Error('Boom')", "Error: Boom (at http://localhost/app.js:2:"],
  ["Promise.reject(new RangeError('Later'))", "RangeError: Later (at http://localhost/app.js:2:"],
])("`%s` fails the step, with its place", async ([statement, words]) => {
  const routes = { "/app.js": `function go() {\n${statement} }` };
  const html = '<script src="/app.js"></script><button onclick="go()">Go</button>';
  const session = await open(html, routes);
  await fails(session.clickButton("Go"), "BrowserError", words);
  await session.assertHas("button");
  await open(html, routes, { browser: { pageErrors: false } }).clickButton("Go");
});

test("a syntax error has its place too", async () => {
  await fails(open('<script src="/app.js"></script>', { "/app.js": "\n\nlet = = 1" }), "BrowserError", "/app.js:3:");
});

test("confirm and prompt answer dialogs", async () => {
  const session = await open(`<p id=out></p><button onclick="out.append(confirm('Sure?'))">Ask</button>
    <button onclick="out.append(prompt('Name?'))">Name</button><button onclick="alert('Hi')">Tell</button>`);
  await session.clickButton("Ask").clickButton("Ask", { confirm: false }).clickButton("Name", { prompt: "Sam" });
  await session.clickButton("Tell", { confirm: true }).assertText("truefalseSam", AT_ONCE);
});

test.for([
  ["alert('Hi')", 'alert("Hi"). To answer it, give the step { confirm: true }'],
  ["prompt('Name?')", '{ prompt: "…" }'],
])("%s that no step expects is an error", async ([script, words]) => {
  const session = await open(`<button onclick="${script}">Go</button>`, {
    "/load": "<script>confirm('Now?')</script>",
  });
  await fails(session.clickButton("Go"), "BrowserError", words);
  await fails(session.visit("/load"), "BrowserError", 'confirm("Now?")');
  await session.visit("/").assertHas("button");
});

test("a covered element is waited for, and then named with its cover", async () => {
  const session = await open(
    '<button onclick="this.after(`Clicked`)">Go</button><div id=veil style="position: fixed; inset: 0"></div>',
  );
  await fails(session.clickButton("Go", { timeout: 100 }), "ElementError", '<button> is covered by <div id="veil">');
  await session
    .refuteText("Clicked")
    .evaluate("void setTimeout(() => veil.remove(), 300)")
    .clickButton("Go")
    .assertText("Clicked", AT_ONCE);
});

test("a click never lands on what takes the element's place", async () => {
  await open(`<div id=box onpointermove="if (!this.done) this.prepend(wrong); this.done = true">
    <button style="display: block" onclick="out.append('Right')">Go</button></div>
    <button id=wrong style="display: block; width: 200px" onclick="out.append('Wrong')">No</button><p id=out></p>`)
    .clickButton("Go")
    .assertHas("#out", "Right", { exact: true, ...AT_ONCE });
});

test("a validity that a script has set blocks a submission, with the browser's words", async () => {
  const session = await open(
    "<form action=/sent><input id=i name=i><button>Go</button></form><script>i.setCustomValidity('Taken'); i.checkValidity()</script>",
  );
  await fails(session.clickButton("Go"), "FormValidationError", 'says "Taken"');
  await session.clickButton("Go", { validate: false }).assertPath("/sent");
});

test("what an in-process app throws reaches the test, also for a script's request", async () => {
  const thrown = new Error("In the app");
  const session = await open("<button onclick=\"fetch('/api').catch(() => {})\">Go</button>", {
    "/api": () => {
      throw thrown;
    },
  });
  await expect(session.clickButton("Go")).rejects.toBe(thrown);
  await expect(session.visit("/api")).rejects.toBe(thrown);
  await session.assertHas("button");
});

test("a browser that dies is an error, and visit starts another", async () => {
  // Options of its own give it a browser of its own.
  const session = await open("<p>Here</p>", {}, { browser: { slowMo: 1 } });
  const crash = async (page) =>
    (await page.context().browser().newBrowserCDPSession()).send("Browser.crash").catch(() => {});
  await fails(session.withPage(crash).assertText("Here"), "BrowserError", "The browser has died");
  await session.visit("/").assertText("Here");
});

test.for([
  ["/no/such/browser", "npx playwright-core install chromium"],
  [process.execPath, "would not start"],
])("%s as the browser is an error", async ([executablePath, words]) => {
  await fails(browse(routesApp({}), { browser: { executablePath } }).visit("/"), "BrowserError", words);
});

test("fake timers are refused, rather than hang", async ({ onTestFinished }) => {
  const session = await open("<p>Here</p>");
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  await fails(session.assertText("Here"), "BrowserError", "fake timers");
});

test("pageErrors lets the errors pass that it names, and the failure prints it", async () => {
  const html = `<button onclick="throw new Error('ResizeObserver loop')">Noisy</button><button onclick="missing()">Broken</button>`;
  await fails(open(html).clickButton("Noisy"), "BrowserError", 'pageErrors: ["ResizeObserver loop"]');
  for (const pageErrors of [["ResizeObserver loop"], /^Error: Resize/]) {
    const session = await open(html, {}, { browser: { pageErrors } }).clickButton("Noisy");
    await fails(session.clickButton("Broken"), "BrowserError", "missing is not defined");
  }
});

test("an answer holds for a late dialog, until the next action", async () => {
  const session =
    await open(`<p id=out></p><button onclick="setTimeout(() => out.append(prompt('Name?')), 400)">Ask</button>
    <button onclick="setTimeout(() => out.append(confirm('Sure?')), 400)">Drop</button><button onclick="alert('Hi')">Tell</button>`);
  await session.clickButton("Ask", { prompt: "Sam" }).refuteText("Never").assertText("Sam");
  await session.clickButton("Drop", { confirm: false }).assertText("Samfalse");
  await fails(session.clickButton("Tell"), "BrowserError", "no step expects");
});

test("confirm: false that meets no question fails as the step ends", async () => {
  const session = await open("<a href=/next>Drop</a>", { "/next": "Gone" });
  await fails(session.clickLink("Drop", { confirm: false, timeout: 100 }), "ElementError", "asked no question");
  await session.assertText("Gone");
});

test("a failure and its trace tell of console errors, and of scripts and sheets that did not load", async ({
  onTestFinished,
}) => {
  const folder = mkdtempSync(join(tmpdir(), "trace-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const html = `<script src=/gone.js></script><link rel=stylesheet href=/cut.css><script src=https://cdn.example/lib.js></script>
    <img src=/none.png><script>console.log("Chatter"); console.error("No route for", "/cart")</script>`;
  const session = await open(html, { "/cut.css": (request) => request.socket.destroy() }, { trace: folder });
  const { message } = await session.assertText("Cart", AT_ONCE).catch((error) => error);
  expect(message).toContain(`The page's console has errors: "No route for /cart".`);
  expect(message).toMatch(/Did not load: .*gone\.js \(404\)/);
  expect(message).toMatch(/Did not load: .*cut\.css/);
  expect(message).toContain("Blocked, as outside the session's origins: https://cdn.example/lib.js.");
  expect(message).not.toMatch(/Chatter|none\.png/);
  const [, json] = /id="trace">(.*?)<\/script>/.exec(readFileSync(join(folder, readdirSync(folder)[0]), "utf8"));
  expect(JSON.parse(json).steps[0].traffic).toContainEqual(
    expect.objectContaining({ kind: "error", text: "No route for /cart" }),
  );
});

test.for(["firefox", "webkit"])("%s is refused", async (name) => {
  await fails(browse(routesApp({}), { browser: { name } }).visit("/"), "BrowserError", "works only with Chromium");
});

test("a page can copy to the clipboard", async () => {
  await open(`<button onclick="navigator.clipboard.writeText('Rope')">Copy</button>`)
    .clickButton("Copy")
    .evaluate("navigator.clipboard.readText()", (text) => expect(text).toBe("Rope"));
});
