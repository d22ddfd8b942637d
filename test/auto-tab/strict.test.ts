// With no browser to be had, "auto" fails each step that needs one, and says why.
import { createSession, type SessionOptions } from "passerby";
import { describe, expect, test, vi } from "vitest";
import { liveServer } from "../helpers/live-server.ts";
import { fails } from "../session/steps/drivers.ts";
import { library, OWN, openAuto, type Routes, script, seeOther, sessionOn, site } from "./site.ts";

const STRICT = { when: "needed", executablePath: "/no/such/browser" } as const;

const open = (html: string, routes?: Routes, options?: SessionOptions & { ignore?: string }) => {
  const { ignore, ...rest } = options ?? {};
  return openAuto(html, routes, { browser: { ...STRICT, ignore }, timeout: 50, ...rest });
};

const needs = (chain: PromiseLike<unknown>, words: string) =>
  expect(chain).rejects.toMatchObject({
    name: "BrowserError",
    message: expect.stringMatching(new RegExp(`${words.replace(/[^\w ]/g, "\\$&")}.*So the step needs a browser`, "s")),
  });

const ADD = '<button hx-post="/add" hx-swap="outerHTML">Add</button>';
const ADDED = { "/add": "Added" };
const FRAME = '<turbo-frame id=f><a href="/next">Next</a></turbo-frame><p>Stays';
const NEXT = { "/next": "<turbo-frame id=f>Swapped</turbo-frame>" };
const form = (inside: string, attributes = "") => `<form method=post action=/save ${attributes}>${inside}</form>`;
const SAVED = { "/save": "Saved" };

describe("libraries are simulated", () => {
  test.for([
    ["htmx 2", script("/htmx.js"), {}],
    ["htmx 4", script("/htmx4.js"), {}],
    ["a bundle", script("/app.js"), { "/app.js": `window.a = 1; ${library("/htmx.js")}` }],
    ["an inline copy", `<script>${library("/htmx4.js").replaceAll("</script", "<\\/script")}</script>`, {}],
    ["a module's import", "<script type=module src=/app.js></script>", { "/app.js": 'import "./htmx4.js"' }],
    [
      "an import map",
      '<script type=importmap>{"imports":{"h":"/htmx4.js"}}</script><script type=module>import "h"</script>',
      {},
    ],
  ] as const)("by the content of %s", async ([, head, routes]) => {
    const { visit, session } = open(head + ADD, { ...ADDED, ...routes });
    await visit().clickButton("Add").assertText("Added");
    expect(session.inBrowser).toBe(false);
  });

  test("where Turbo is loaded, and not where it is absent", async () => {
    await open(script("/turbo.js") + FRAME, NEXT)
      .visit()
      .clickLink("Next")
      .assertText("Swapped")
      .assertText("Stays");
    await open(OWN + FRAME, NEXT)
      .visit()
      .clickLink("Next")
      .assertPath("/next");
  });

  test("from scripts that are read once for all the sessions of an app", async () => {
    const { app, requests } = site({ "/": script("/htmx.js", "/gone.js") + ADD });
    for (const _ of [1, 2]) await sessionOn(app, { browser: STRICT }).visit("/").reloadPage();
    expect(requests.filter((line) => line.endsWith(".js")).sort()).toEqual([
      "GET /gone.js",
      "GET /gone.js",
      "GET /htmx.js",
    ]);
  });

  test("as an explicit option says", async () => {
    const steered = `${script("/htmx.js")}<script>htmx.config.defaultSwapStyle = "outerHTML"</script><button hx-post=/add>Add</button>`;
    const config = { defaultSwapStyle: "outerHTML" };
    await open(steered, ADDED, { htmx: { config } }).visit().clickButton("Add").refuteHas("button");
    await open(script("https://cdn.test/htmx.org@2.0.4") + ADD, ADDED, { htmx: true })
      .visit()
      .clickButton("Add")
      .assertText("Added");
    await open("<style>p { display: none }</style><p>Shown", {}, { stylesheets: false }).visit().assertText("Shown");
  });

  test("and a sheet that a browser would lack too is passed over, unless the option is explicit", async () => {
    const html =
      '<link rel=stylesheet href="https://cdn.test/a.css"><link rel=stylesheet href=/gone.css><link rel=stylesheet href=/own.css><p>A<p id=b>B';
    const routes = { "/own.css": "#b { display: none }" };
    await fails(
      open(html, routes).visit().assertText("A").assertText("B"),
      "AssertionError",
      "/gone.css could not be had",
    );
    await fails(open(html, routes, { stylesheets: true }).visit(), "NavigationError", "decides what is visible");
  });
});

describe("a page needs a browser as it loads, and nothing is sent from it,", () => {
  const ON_LOAD = "<p hx-post=/add hx-trigger=load>Text";

  test.for([
    ["loads htmx 1", script("/old.js"), { "/old.js": library("/htmx.js").replace(/version:"2/, 'version:"1') }],
    [
      "loads Turbo 7",
      script("/old.js", "/htmx.js"),
      { "/old.js": library("/turbo.js").replaceAll("before-prefetch", "") },
    ],
    ["could not be read as a version of htmx", script("https://cdn.test/htmx.org@2.0.4"), {}],
    ["could not be read as a version of Turbo", script("/turbo.js"), { "/turbo.js": "window.own = 1" }],
    ["may load htmx later", '<script>import("/htmx.js")</script>', {}],
    ['extension "odd"', `${script("/htmx.js")}<script>htmx.defineExtension("odd", {})</script>`, {}],
    ['extension "json-enc", which is in none', `${script("/htmx.js")}<body hx-ext=json-enc>`, {}],
    [
      "/app.js configures or listens to htmx: htmx:configRequest",
      script("/htmx.js", "/app.js"),
      { "/app.js": 'addEventListener("htmx:configRequest", f)' },
    ],
    [
      "An inline script configures or listens to Turbo",
      `${script("/turbo.js", "/htmx.js")}<script>Turbo.session.drive = false</script>`,
      {},
    ],
    [
      "A script listens to Turbo: data-action",
      `${script("/turbo.js", "/htmx.js")}${OWN}<div data-action="turbo:submit-end->a#b"></div>`,
      {},
    ],
  ] as const)("if it %s", async ([words, head, routes]) => {
    const { visit, changes } = open(head + ON_LOAD, routes);
    await needs(visit(), words);
    expect(changes()).toEqual([]);
  });

  test("if it loads a library whose option is false", async () => {
    await needs(open(script("/htmx.js") + ADD, {}, { htmx: false }).visit(), "the option htmx is false");
  });

  test.for([
    "<title>App</title><div id=app></div><noscript>Turn scripts on</noscript>",
    "<style>body { visibility: hidden }</style><p>Text",
    "<div style='display: none'><p>Text</div>",
  ])("if it has scripts and is %s", async (html) => {
    await needs(open(OWN + html).visit(), "without them it shows nothing");
    await open(html).visit().assertPath("/");
  });

  test("and the session can still leave it", async () => {
    const { visit, session } = open(OWN, { "/next": "Next" });
    await expect(visit()).rejects.toThrow("npx playwright-core install chromium");
    await needs(session.refuteText("Error"), "shows nothing");
    await session.visit("/next").assertText("Next");
  });
});

test("a swap that brings a script which steers htmx needs a browser", async () => {
  const { visit } = open(script("/htmx.js") + ADD, { "/add": "Added<script>htmx.onLoad(f)</script>" });
  await needs(visit().clickButton("Add"), "configures or listens to htmx");
});

describe("an action", () => {
  test.for([
    ["A script listens: onclick", form("<button onclick='track()'>Save</button>")],
    ["A script listens: data-controller", OWN + form("<button>Save</button>", "data-controller=form")],
    ["A script listens: @submit.prevent", OWN + form("<button>Save</button>", "@submit.prevent=go")],
    ["a say in the element: x-show", OWN + form("<div x-show=ready><button>Save</button></div>")],
    ["a say in what the form sends: :value", OWN + form("<input type=hidden name=a :value=a><button>Save</button>")],
    ["a say in what the form sends: the custom element", OWN + form("<tag-list></tag-list><button>Save</button>")],
    ["loads neither Rails UJS", form("<button data-confirm=Sure?>Save</button>")],
    ["A script listens: onsubmit", form("<input name=confirm><button>Save</button>", `onsubmit="return confirm('?')"`)],
    ["A script listens: onclick", form("<button type=button name=submit onclick=this.form.submit()>Save</button>")],
    [
      "A script listens: onclick",
      `<meta http-equiv=content-security-policy content="default-src 'self'">${form("<button onclick='return false'>Save</button>")}`,
    ],
  ])("is not done for %s in %s", async ([words, html]) => {
    const { visit, changes } = open(html, SAVED);
    await needs(visit().clickButton("Save"), words);
    expect(changes()).toEqual([]);
  });

  test.for([
    form("<button>Save</button>", `onsubmit="return confirm('Sure?')"`),
    form(`<button onclick="return window.confirm('Sure?');">Save</button>`),
    form(`<button onclick="if (!confirm('Sure?')) return false">Save</button>`),
    form(`<button onclick="if (!confirm('Sure?')) event.preventDefault()">Save</button>`),
    form(`<button type=button onclick="confirm('Sure?') && this.form.submit()">Save</button>`),
    form(`<button type=button onclick="if (confirm('Sure?')) form.requestSubmit()">Save</button>`),
    form(
      `<a role=button href=# onclick="event.preventDefault(); if (confirm('Sure?')) this.closest('form').submit()">Save</a>`,
    ),
    script("/rails-ujs.js") + form("<button data-confirm=Sure?>Save</button>"),
  ])("is declined or accepted in %s", async (html) => {
    const { visit, session, changes } = open(OWN + html, SAVED);
    await visit().click("button, a", { confirm: false }).assertPath("/");
    expect(changes()).toEqual([]);
    await session.click("button, a").assertText("Saved");
    expect(changes()).toEqual(["POST /save"]);
  });

  test("submits its field's form on a change, without validation", async () => {
    const { visit, changes } = open(
      form(
        "<input name=a required><select name=s aria-label=Sort onchange='this.form.submit()'><option>A<option>B</select>",
      ),
      SAVED,
    );
    await visit().select("Sort", "B").assertText("Saved");
    expect(changes()).toEqual(["POST /save a=&s=B"]);
  });

  test.for([{ confirm: false }, { confirm: true }, { prompt: "Yes" }])("with %j meets no question", async (answer) => {
    const { visit, changes } = open(OWN + form("<button>Save</button>"), SAVED);
    await needs(visit().clickButton("Save", answer), "only a script could ask the question");
    expect(changes()).toEqual([]);
  });

  test("that declines on a page without scripts fails where it is", async () => {
    const { visit, changes } = open(form("<button>Save</button>"), SAVED);
    await fails(visit().clickButton("Save", { confirm: false }), "ElementError", "asked no question");
    expect(changes()).toEqual([]);
  });

  test("passes the marks that are ignored, but not those inside them", async () => {
    const html = `${OWN}<div data-controller=stats>${form("<button>Save</button><button onclick=x()>Other</button>")}</div>`;
    const { visit, session } = open(html, SAVED, { ignore: "[data-controller=stats]" });
    await needs(visit().refuteText("Error").clickButton("Other"), "onclick");
    await session.clickButton("Save").assertText("Saved");
  });
});

test("an assertion needs a browser only for what a script governs", async () => {
  const { visit, session } = open(`${OWN}<main><h1>Title</h1></main><p x-show=done>Saved</p><p x-text=name></p>`);
  await visit()
    .assertText("Title")
    .within("main", (main) => main.refuteText("Error"));
  await needs(session.assertText("Saved"), "x-show");
  await needs(session.refuteText("Error"), "x-text");
});

describe("a failure", () => {
  test("on pages without scripts is final", async () => {
    await expect(open("<p>Text").visit().assertText("Other")).rejects.toThrow(/^(?!.*browser)/s);
  });

  test("that could not be confirmed stays itself, with a note and the change that went out", async () => {
    const { visit } = open(script("/app.js") + form("<button>Save</button>"), {
      "/app.js": "",
      "/save": `${OWN}Saved`,
    });
    await expect(visit().clickButton("Save").assertText("Other")).rejects.toMatchObject({
      name: "AssertionError",
      message: expect.stringMatching(
        /could not be confirmed in a browser.*playwright-core install.*POST \/save was sent from a page whose scripts did not run: \/app\.js.*browser: true/s,
      ),
    });
  });

  test("after the last change's page is not put to a browser", async () => {
    const { visit } = open(OWN + form("<button>Save</button>"), { "/save": seeOther("/done"), "/done": "Done" });
    await expect(visit().clickButton("Save").assertText("Other")).rejects.toThrow(/^(?!.*confirmed).*POST \/save/s);
  });
});

describe("a session cannot be handed over", () => {
  test("once its live page has sent an event, until the next page load", async () => {
    const { server } = liveServer({ head: OWN, html: "<button phx-click=a>Add</button>" });
    const session = sessionOn(server, { browser: STRICT, timeout: 50 });
    await needs(session.visit("/").evaluate("1"), "evaluate()");
    await session.clickButton("Add");
    await fails(
      session.evaluate("1"),
      "BrowserError",
      "the socket /live/websocket has carried an event. To run the whole",
    );
    await fails(session.assertText("Other"), "AssertionError", "cannot be handed over");
    await fails(session.reloadPage().evaluate("1"), "BrowserError", "There is no browser");
  });

  test("past the bound of what is kept, until the next page load", async () => {
    const { visit, session } = open("<input aria-label=Name>");
    await visit();
    for (let count = 0; count <= 400; count++) await session.fillIn("Name", count);
    await fails(session.evaluate("1"), "BrowserError", "more than 400 actions");
    await fails(session.reloadPage().evaluate("1"), "BrowserError", "There is no browser");
  });
});

test("a live page with a hook is not joined", async () => {
  const { server, upgrades } = liveServer({ head: OWN, html: "<p id=a phx-hook=Chart>Text</p>" });
  await needs(sessionOn(server, { browser: STRICT }).visit("/"), 'a hook of its own: phx-hook="Chart"');
  expect(upgrades).toEqual([]);
});

test.for([
  ["", "auto", false],
  ["", { when: "needed" }, false],
  ["auto", undefined, false],
  ["auto", true, true],
  ["auto", { headless: true }, true],
  ["chromium", "auto", true],
  ["chromium", { when: "needed" }, true],
] as const)(
  "PASSERBY_BROWSER=%s with %j begins in a browser: %s",
  ([variable, browser, inBrowser], { onTestFinished }) => {
    vi.stubEnv("PASSERBY_BROWSER", variable);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(createSession(site({}).app, { browser }).inBrowser).toBe(inBrowser);
  },
);

test.for([
  [{ when: "later" }, '"always" or "needed"'],
  [{ ignore: "[" }, "is not a valid CSS selector"],
])("browser: %j is refused", ([browser, words]) => {
  expect(() => createSession(site({}).app, { browser })).toThrow(words);
});
