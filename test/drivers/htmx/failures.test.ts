import { describe, expect, test } from "vitest";
import { fails, PATIENT } from "../../session/steps/drivers.ts";
import { answer, sessionOn } from "../common/routes.ts";

describe.for([2, 4])("htmx %i", (version) => {
  const open = (html: string, routes = {}, { htmx = {}, ...options } = {}) => {
    const opened = sessionOn({ "/": html, "/a": "<b>New</b>", ...routes }, { htmx: { version, ...htmx }, ...options });
    return { ...opened, page: opened.session.visit("/") };
  };
  const GO = "<button hx-post=/a hx-target=p>Go</button><p>Old</p>";

  test("a missing target names the element, the request and the fix", async () => {
    const { page } = open("<button hx-post=/a hx-target=#gone>Go</button>");
    await expect(page.clickButton("Go")).rejects.toThrow(
      /<button.*POST \/a.*"#gone" matches nothing. Correct the selector/,
    );
  });

  test("a form that validation blocks moves the focus to its first invalid field, within the step", async () => {
    const field = "<input name=a required hidden><input name=b required hx-get=/a hx-trigger=focus hx-target=p>";
    const { page, session } = open(`<form hx-post=/save>${field}<button>Go</button></form><p>Old</p>`);
    await fails(page.clickButton("Go"), "FormValidationError", "is required");
    expect(session.html).toContain("<p><b>New</b></p>");
    await session.assertHas("[name=b]:focus");
  });

  test("a form that takes the place of a row is hidden, as in a browser", async () => {
    const table = '<table><tr><td><button hx-get=/a hx-target="closest tr" hx-swap=outerHTML>Edit</button></table>';
    const { page } = open(table, { "/a": "<form hx-put=/save><button>Save</button></form>" });
    await fails(page.clickButton("Edit").clickButton("Save"), "ElementError", "between the parts of a table");
  });

  test("content out of band that has no place is told of by a later failure", async () => {
    const { page } = open(GO, { "/a": "New<i id=count hx-swap-oob=true>3</i>" });
    await fails(page.clickButton("Go").assertText("3"), "AssertionError", "#count");
  });

  test("status tells of the last request", async () => {
    await open(GO, { "/a": answer(201, "Made") })
      .page.assertStatus(200)
      .clickButton("Go")
      .assertStatus(201)
      .assertText("Made");
  });

  test.runIf(version === 2)("a 500 that is not swapped is no error, and a later failure quotes it", async () => {
    const { page, session } = open(GO, { "/a": answer(500, "<h1>The database is down</h1>") });
    await page.clickButton("Go").assertStatus(500).assertText("Old");
    await fails(session.assertText("New"), "AssertionError", "The database is down");
  });

  test.for([
    `hx-vals="js:{at: Date.now()}"`,
    `hx-headers="js:{at: token()}"`,
    `hx-trigger="click[isReady()]"`,
    `hx-on:click="track()"`,
  ])("%s fails the step that would run it, unless scripts are ignored", async (attribute) => {
    const html = `<button hx-post=/a ${attribute}>Go</button>`;
    const { page, session } = open(html);
    await page.assertHas("button");
    await fails(session.clickButton("Go"), "ElementError", "browser: true");
    await open(html, {}, { htmx: { ignoreScripts: true } })
      .page.clickButton("Go")
      .assertText("New");
  });

  test("an unknown extension does too", async () => {
    const html = "<script src=/ext/hx-magic.js></script><button hx-ext=magic hx-post=/a>Go</button>";
    await fails(open(html).page.clickButton("Go"), "ElementError", "magic");
  });

  test("the option headers takes values, or a function of the page", async () => {
    for (const headers of [{ "X-Token": "Start" }, (page) => ({ "X-Token": page.title })]) {
      const { page, requests } = open(`<title>Start</title>${GO}`, {}, { htmx: { headers } });
      await page.clickButton("Go");
      expect(requests[0].headers["x-token"]).toBe("Start");
    }
  });

  test("the option config goes over the page's own", async () => {
    const key = version === 2 ? "defaultSwapStyle" : "defaultSwap";
    const html = `<meta name=htmx-config content='{"${key}":"delete"}'>${GO}`;
    await open(html).page.clickButton("Go").refuteHas("p");
    await open(html, {}, { htmx: { config: { [key]: "beforeend" } } })
      .page.clickButton("Go")
      .assertHas("p", "OldNew");
  });

  test("a poll advances only while a step waits", async () => {
    let turn = 0;
    const next = (request, response) => answer(200, `Turn ${++turn}`)(request, response);
    const { page, session } = open("<p hx-get=/a hx-trigger='every 60s'>Old</p><input aria-label=Name>", {
      "/a": next,
    });
    await page.fillIn("Name", "Sam").assertText("Old");
    await session.assertText("Turn 3", PATIENT);
    expect(turn).toBe(3);
  });

  test("an endless chain of loads stops at limits.chain", async () => {
    const more = "<p hx-get=/a hx-trigger=load hx-swap=afterend>More</p>";
    const { page, session, requests } = open(more, { "/a": more }, { limits: { chain: 5 } });
    await fails(page, "NavigationError", "limits.chain");
    expect(requests).toHaveLength(5);
    await session.assertText("More");
  });

  test.for([
    ["is cut", (request) => request.socket.destroy(), {}, "POST http://localhost/a failed"],
    ["never ends", () => {}, { requestTimeout: 200 }, "timed out"],
    ["is too large", answer(200, "x".repeat(2000)), { limits: { bodyBytes: 1000 } }, "limits.bodyBytes"],
    ["is too deep", answer(200, "<div>".repeat(100)), { limits: { depth: 50 } }, "limits.depth"],
    ["redirects for ever", answer(307, "", { location: "/a" }), {}, "too many redirects"],
    ["leads to another origin", answer(303, "", { location: "http://other.test/" }), {}, "other.test"],
  ])("an answer that %s is an error, and the page stays usable", async ([, route, options, words]) => {
    const { page, session } = open(
      `${GO}<button hx-get=/b hx-target=p>Other</button>`,
      { "/a": route, "/b": "Fine" },
      options,
    );
    await fails(page.clickButton("Go"), "NavigationError", words);
    await session.assertText("Old").clickButton("Other").assertText("Fine");
  });

  const STREAM =
    version === 2 ? "<p hx-ext=sse sse-connect=/events sse-swap=message>Old</p>" : "<p hx-sse:connect=/events>Old</p>";
  const EVENTS = { "content-type": "text/event-stream" };

  test("a push wakes a step, and closing the session ends the stream", async () => {
    let stream;
    const events = (_request, response) => {
      stream = response.writeHead(200, EVENTS);
      stream.write(":\n\n");
    };
    const { page, session } = open(STREAM, { "/events": events }, { htmx: { extensions: ["sse"] } });
    await page.assertText("Old");
    const waiting = session.assertText("Pushed", PATIENT);
    stream.write("data: Pushed\n\n");
    await waiting;
    await Promise.all([new Promise((resolve) => stream.once("close", resolve)), session.close()]);
  });

  test("a message over the limit is an error", async () => {
    const events = (_request, response) => response.writeHead(200, EVENTS).write(`data: ${"x".repeat(5000)}`);
    const { page } = open(
      STREAM,
      { "/events": events },
      { htmx: { extensions: ["sse"] }, limits: { frameBytes: 1000 } },
    );
    await fails(page.assertText("Never", PATIENT), "NavigationError", "limits.frameBytes");
  });
});
