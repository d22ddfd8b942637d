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
