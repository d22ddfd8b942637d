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
