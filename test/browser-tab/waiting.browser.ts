import { expect, test } from "vitest";
import { fails } from "../session/steps/drivers.ts";
import { AT_ONCE, open, slowly } from "./open.ts";

const SHOW =
  "const show = (text) => (out.textContent = text); const get = (path) => fetch(path).then((r) => r.text());";
const page = (onclick: string, script = "") =>
  `<p id=out></p><button onclick="${onclick}">Go</button><script>${SHOW}${script}</script>`;
const ROUTES = {
  "/slow": slowly("Done"),
  "/next": "<p>Done</p>",
  "/late.js": (_, response) =>
    setTimeout(() => response.setHeader("content-type", "text/javascript").end("show('Done')"), 300),
  "/pieces": (_, response) => response.write("Do", () => setTimeout(() => response.end("ne"), 300)),
  "/never": () => {},
  "/events": (_, response) => response.writeHead(200, { "content-type": "text/event-stream" }).write("data: Done\n\n"),
  "/endless": (_, response) => response.writeHead(200, { "content-type": "text/plain" }).write("…"),
};

test.for([
  "get('/slow').then(show)",
  "get('/slow').then(() => get('/slow')).then(show)",
  "get('/pieces').then(show)",
  "fetch('/pieces').then((r) => new Response(r.body).text()).then(show)",
  "const x = new XMLHttpRequest(); x.open('GET', '/slow'); x.onload = () => show(x.response); x.send()",
  "setTimeout(() => get('/slow').then(show))",
  "requestAnimationFrame(() => requestAnimationFrame(() => get('/slow').then(show)))",
  "import('/late.js')",
  "get('/slow').then(() => (location = '/next'))",
  "window.open('/next')",
  "out.append('x'); new IntersectionObserver(() => get('/slow').then(show)).observe(out)",
])("a click waits for %s", async (script) => {
  await open(page(script), ROUTES).clickButton("Go").assertText("Done", AT_ONCE);
});

test("typing waits for its debounce", async () => {
  const field = `<input aria-label=Q oninput="clearTimeout(this.t); this.t = setTimeout(() => get('/slow').then(show), 300)">`;
  await open(field + page(""), ROUTES)
    .fillIn("Q", "a")
    .assertText("Done", AT_ONCE);
});

test.for([
  "new EventSource('/events')",
  "fetch('/endless').then((r) => r.body.getReader().read())",
  "setInterval(() => get('/never'), 10)",
  "(function draw() { out.append('.'); requestAnimationFrame(draw) })()",
  "(async () => { for (;;) await new Promise((r) => setTimeout(r)) })()",
  "fetch('/next')",
])("no step is held by %s", async (script) => {
  await open(page(`${script}; this.after('Clicked')`, script), ROUTES)
    .clickButton("Go")
    .assertText("Clicked", AT_ONCE);
});

test("an event stream reaches the page as it comes", async () => {
  await open(page("", "new EventSource('/events').onmessage = ({ data }) => show(data)"), ROUTES).assertText("Done");
});

test.for([
  ["a request without an answer", "get('/never')", "It is waiting for GET /never"],
  [
    "requests without end",
    "(async () => { for (;;) await get('/next') })()",
    "did not come to rest within 4000 ms (requestTimeout)",
  ],
  ["a navigation without an answer", "location = '/never'", "4000 ms (requestTimeout)"],
  ["an endless loop", "for (;;);", "it does not answer"],
])("%s ends in an error, and visit works again", async ([, script, words]) => {
  const session = await open(page(script), ROUTES, { requestTimeout: 4000, cookies: { kept: "1" } });
  await fails(session.clickButton("Go"), "NavigationError", words);
  await session
    .visit("/next")
    .assertText("Done")
    .evaluate("document.cookie", (cookie) => expect(cookie).toBe("kept=1"));
});

test("pages that redirect one another by script are a loop", async () => {
  const session = await open(
    "",
    { "/loop": "<script>onload = () => location.reload()</script>" },
    { limits: { redirects: 3 } },
  );
  await fails(session.visit("/loop"), "NavigationError", "(limits.redirects)");
});

test.for([
  ["a transition", "out.ontransitionend = () => show('Done'); out.style.opacity = 0.5"],
  ["an animation", "out.animate({ opacity: [0, 1] }, 1200).onfinish = () => show('Done')"],
  [
    "one after another",
    "out.animate({}, 200).onfinish = () => (out.animate({}, 200).onfinish = () => get('/slow').then(show))",
  ],
])("a click waits for %s", async ([, script]) => {
  await open(`<style>#out { transition: opacity 600ms }</style>${page(script)}`, ROUTES)
    .clickButton("Go")
    .assertText("Done", AT_ONCE);
});

const WORKERS = {
  ...ROUTES,
  "/busy.js": "(async () => { for (;;) await fetch('/next') })()",
  "/stuck.js": "importScripts('/never')",
  "/closing": "<script src=/close.js></script><script src=/never></script>",
  "/close.js": "close()",
};

test.for([
  "out.animate({ opacity: [0, 1] }, { duration: 100, iterations: Infinity })",
  "out.animate({ opacity: [0, 1] }, 600_000)",
  "(function again() { out.animate({}, 50).onfinish = again })()",
  "new Worker('/busy.js')",
  "new Worker('/stuck.js')",
  "new SharedWorker('/never')",
  "navigator.serviceWorker.register('/stuck.js')",
  "window.open('/closing')",
  "const f = document.body.appendChild(Object.assign(document.createElement('iframe'), { src: '/never' })); setTimeout(() => f.remove(), 200)",
])("nor is one held by %s", async (script) => {
  await open(page(`${script}; this.after('Clicked')`), WORKERS)
    .clickButton("Go")
    .assertText("Clicked");
});

test("nor by a worker on an origin whose requests do not say what they are for", async () => {
  await open(page("new SharedWorker('/close.js')"), WORKERS, { origin: "http://app.test" }).clickButton("Go");
});

test.for([
  "get('/never?since=1')",
  "const x = new XMLHttpRequest(); x.open('POST', 'never'); x.send()",
  "document.body.append(Object.assign(document.createElement('script'), { src: '/never' }))",
])("the time-out of %s prints the option that lets it be", async (script) => {
  const stuck = open(page(script), ROUTES, { requestTimeout: 4000 }).clickButton("Go");
  await fails(stuck, "NavigationError", 'set browser: { background: ["/never"] }');
  for (const background of [["/never"], /localhost\/NEVER/i])
    await open(page(script), ROUTES, { browser: { background } }).clickButton("Go");
});

test.for(["window.open('/file')", "window.open().location = '/file'"])(
  "%s leaves the page in front",
  async (script) => {
    const file = (_, response) =>
      response.writeHead(200, { "content-disposition": "attachment; filename=a.bin" }).end("a");
    await open(page(script), { "/file": file })
      .clickButton("Go")
      .assertDownload("a.bin")
      .assertHas("button")
      .assertPath("/");
  },
);

test("a service worker's page has the status and headers that the worker gave", async () => {
  const session = await open(
    "<a href=/next>Go</a><script>navigator.serviceWorker.register('/sw.js'); navigator.serviceWorker.oncontrollerchange = () => document.body.append('Ready')</script>",
    {
      ...ROUTES,
      "/sw.js": `onactivate = (event) => event.waitUntil(clients.claim());
        onfetch = (event) => event.respondWith(fetch(event.request).then(() => new Response("Offline", { status: 404, headers: { "x-from": "worker" } })))`,
    },
  );
  await session.assertText("Ready").clickLink("Go").assertText("Offline").assertStatus(404);
  expect(session.headers["x-from"]).toBe("worker");
});
