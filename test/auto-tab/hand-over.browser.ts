import { describe, expect, test } from "vitest";
import { packageFile } from "../helpers/in-browser.ts";
import { liveServer } from "../helpers/live-server.ts";
import { fails } from "../session/steps/drivers.ts";
import { traced, trafficOf } from "../trace/traces.ts";
import { OWN, openAuto, script, seeOther, sessionOn, site } from "./site.ts";

const MORE = `<button onclick="this.after('Ran')">More</button>`;
const LIST = `${script("/htmx.js")}<ul></ul><form hx-post=/add hx-target=ul hx-swap=beforeend><input type=hidden name=zone><button>Add</button></form>${MORE}`;
const ITEM = { "/add": "<li>Item", "/track": "" };

test("callbacks and assertions run once, and a block goes on in the browser", async () => {
  const steps = [];
  let calls = 0;
  const { visit, session } = openAuto(
    `<main><input aria-label=Name>${MORE}</main>`,
    {},
    { onStep: (step) => steps.push(step) },
  );
  await visit()
    .pipe((s) => ++calls && s.fillIn("Name", "Sam").refuteText("Ran"))
    .within("main", (main) => ++calls && main.clickButton("More").assertText("Ran"))
    .assertHas("input", { value: "Sam" });
  expect([calls, session.inBrowser]).toEqual([2, true]);
  expect(steps.slice(4)).toEqual([
    'within("main")',
    `clickButton("More") [a browser takes over: A script listens: onclick="this.after('Ran')" on <button>]`,
    'assertText("Ran")',
    'assertHas("input", { value: "Sam" })',
  ]);
  await fails(
    session.assertText("Other", { timeout: 0 }),
    "AssertionError",
    'A browser took over at clickButton("More"). A script listens',
  );
});

test("the trace shows the hand-over, and each request once", async () => {
  const { session, trace } = traced(site({ "/": LIST, ...ITEM }).app, { browser: "auto" });
  await session.visit("/").clickButton("Add").clickButton("More").clickButton("Add");
  expect(trace().steps[2].title).toContain("a browser takes over: A script listens");
  expect([1, 2, 3].map((index) => trafficOf(trace(), index).length)).toEqual([1, 0, 1]);
});

describe("what the browser sends", () => {
  test("beyond the simulation goes to the app", async () => {
    const beacon = "<script>addEventListener('submit', () => fetch('/track', { method: 'POST' }), true)</script>";
    const { visit, changes } = openAuto(LIST + beacon, ITEM);
    await visit().clickButton("Add").clickButton("More").assertHas("li", { count: 1 });
    expect(changes()).toEqual(["POST /add zone=", "POST /track"]);
  });

  test.for([
    ["alters", "document.forms[0].zone.value = 'UTC'", "POST /add zone=UTC"],
    ["alters", "document.forms[0].setAttribute('hx-post', '/other')", "POST /other zone="],
    ["omits", "addEventListener('click', (event) => event.preventDefault())", "nothing"],
  ])("fails if it %s a change by %s", async ([verb, code, instead]) => {
    const { visit, session, changes } = openAuto(`${LIST}<script>${code}</script>`, ITEM, { timeout: 3000 });
    await fails(
      visit().clickButton("Add").clickButton("More"),
      "BrowserError",
      `${verb} a change that the app has already heard. To run the whole test in a browser, set the option browser: true.\n  Sent without a browser: POST /add zone=\n  The browser would send: ${instead}\n`,
    );
    expect(changes()).toEqual(["POST /add zone="]);
    await session.visit("/").clickButton("More").assertText("Ran");
  });

  test("again in the step that hands over is answered from what was kept", async () => {
    const { visit, session, changes } = openAuto(LIST, {
      "/add": "<li hx-on::load='this.append(Math.max(1, 2))'>Item",
    });
    await visit().clickButton("Add").assertText("Item2");
    expect([session.inBrowser, changes()]).toEqual([true, ["POST /add zone="]]);
  });
});

describe("the browser's verdict", () => {
  test("may be a pass, also for a scope", async () => {
    const { visit } = openAuto("<p>Text<script>document.body.append(document.createElement('main'))</script>");
    await visit().within("main", (main) => main.refuteText("Text"));
  });

  test("may be a failure, which names the change that no script saw", async () => {
    const { visit, changes } = openAuto(`${OWN}<form method=post action=/save><button>Save</button></form>`, {
      "/save": `${OWN}Saved`,
    });
    await expect(visit().clickButton("Save").assertText("Other", { timeout: 0 })).rejects.toMatchObject({
      name: "AssertionError",
      message: expect.stringMatching(/A browser took over at assertText.*POST \/save was sent from a page whose/s),
    });
    expect(changes()).toEqual(["POST /save"]);
  });

  test("on an earlier step names that step", async () => {
    const { visit } = openAuto(
      `<input aria-label=Name>${MORE}<script>document.querySelector("input").remove()</script>`,
      {},
      { timeout: 500 },
    );
    await fails(
      visit().fillIn("Name", "Sam").clickButton("More"),
      "ElementError",
      'an earlier step, which it did again: fillIn("Name", "Sam")',
    );
  });
});

test("a page that needs a browser as it loads is where the browser begins", async () => {
  const { visit, requests } = openAuto(
    "<form method=post action=/in><button>In</button></form><script src=/first.js></script>",
    {
      "/first.js": "",
      "/in": seeOther("/app#top"),
      "/app":
        "<script>onload = () => document.body.append(['From', document.referrer, history.length].join(' '))</script>",
    },
  );
  await visit().clickButton("In").assertText("From http://localhost/ 3", { timeout: 0 });
  expect(requests).toEqual(["GET /", "GET /first.js", "POST /in", "GET /app"]);
});

test("a script can go back to before the last change, also past the same address", async () => {
  const { visit, session } = openAuto("<a href=/list>List</a>", {
    "GET /list": "<form method=post><button>Add</button></form><button onclick=history.back()>Back</button>",
    "POST /list": seeOther("/list"),
  });
  await visit().clickLink("List").clickButton("Add").clickButton("Add").clickButton("Back").clickButton("Back");
  await session.assertPath("/list").clickButton("Back").assertPath("/").assertText("List");
});

test("each page sees the cookies of its own moment, the test's among them", async () => {
  const note =
    "<p>Text<script>sessionStorage.seen = (sessionStorage.seen ?? '') + '[' + document.cookie + ']'</script><a href=/next>Next</a>";
  const { session } = openAuto(
    note,
    { "/next": (_, response) => response.setHeader("set-cookie", "c=3").end(note) },
    { cookies: { a: "1" } },
  );
  await session.visit("/");
  await session.jar.setCookie("b=2", session.url);
  await session.clickLink("Next");
  await session.jar.removeAllCookies();
  await session.evaluate("sessionStorage.seen + document.cookie", (seen) => expect(seen).toBe("[a=1][a=1; b=2; c=3]"));
});

test("the test's own requests are not repeated, and its hatch follows the session", async () => {
  const { visit, session, changes } = openAuto(MORE, {
    "/seed": (_, response) => response.writeHead(204, { "set-cookie": "a=1" }).end(),
    "/page": (_, __, { headers }) => `Page for ${headers.cookie}`,
  });
  await visit().unwrap(async ({ request }) => {
    await request("/seed", { method: "POST" });
    await session.clickButton("More").assertText("Ran");
    await request("/page");
  });
  await session.assertText("Page for a=1");
  expect(changes()).toEqual(["POST /seed"]);
});

test("a step that failed, the window's size, a refresh and a login are all as they were", async () => {
  const { session } = openAuto('<meta http-equiv=refresh content="0.5; url=/form"><p>Wait', {
    "/form": "<form action=/me><input name=n aria-label=Name required><button>Go</button></form>",
    "/me": (_, __, { headers }) => `As ${headers.authorization}`,
  });
  await session.visit("http://sam:pw@localhost/").resizeWindow(500, 400).assertPath("/form").resizeWindow(600, 400);
  await expect(session.clickButton("Go")).rejects.toMatchObject({ name: "FormValidationError" });
  await session.press("a").evaluate("innerWidth", (width) => expect(width).toBe(600));
  await session
    .clickButton("Go")
    .assertPath("/me?n=a")
    .assertText(`As Basic ${btoa("sam:pw")}`);
});

test("the answers to polls come again, in their order", async () => {
  const answers = ["", "", "<li>One", "", "", "<li>Two"];
  const { visit } = openAuto(
    `${script("/htmx.js")}<ul hx-get=/news hx-trigger="every 200ms" hx-swap=beforeend></ul>${MORE}`,
    {
      "/news": () => answers.shift() ?? "",
    },
  );
  await visit().assertText("Two").clickButton("More").assertHas("ul", "One Two", { timeout: 0 });
});

test("an event stream is handed over with what it has brought, and goes on", async () => {
  const streams = [];
  const { visit, session } = openAuto(
    `${script("/htmx.js", "/sse.js")}<ul hx-ext=sse sse-connect=/news sse-swap=message hx-swap=beforeend></ul>${MORE}`,
    {
      "/news": (_, response) =>
        void streams.push(response.writeHead(200, { "content-type": "text/event-stream" })) ??
        void response.write("data: <li>One\n\n"),
    },
  );
  await visit().assertText("One").clickButton("More").assertText("One");
  streams[0].write("data: <li>Two\n\n");
  await session.assertHas("ul", "One Two");
  expect(streams).toHaveLength(1);
  const closed = new Promise((resolve) => streams[0].on("close", resolve));
  await session.close();
  await closed;
});

describe("a live page", () => {
  const CLIENT = `${packageFile("phoenix/priv/static/phoenix.js")};${packageFile("phoenix_live_view/priv/static/phoenix_live_view.js")};
    new LiveView.LiveSocket("/live", Phoenix.Socket, { hooks: { Hello: { mounted() { this.pushEvent("hello") } } } }).connect()`;
  const live = (options) =>
    liveServer({
      head: "<script defer src=/client.js></script>",
      http: (_, response) => response.setHeader("content-type", "text/javascript").end(CLIENT),
      ...options,
    });
  const HOOK = "<p id=a phx-hook=Hello>Text</p>";

  test.for([
    [{ html: HOOK }, 1],
    [{ html: "Loading", rendered: { s: [HOOK] } }, 2],
  ])("with a hook goes to the browser as it loads: %j", async ([options, joins]) => {
    const { server, events, upgrades } = live(options);
    const session = await sessionOn(server, { browser: "auto" }).visit("/");
    expect([session.inBrowser, session.isLive, upgrades.length]).toEqual([true, true, joins]);
    await expect.poll(() => events.map(({ event }) => event)).toEqual(["hello"]);
  });

  test("without one stays, and can be handed over until it sends an event", async () => {
    const { server, events } = live({ html: `<button phx-click=add>Add</button>${MORE}` });
    const session = await sessionOn(server, { browser: "auto" }).visit("/");
    expect(session.inBrowser).toBe(false);
    await session.clickButton("More").clickButton("Add").assertText("Ran");
    expect(events).toHaveLength(1);
  });
});
