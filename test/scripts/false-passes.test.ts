import { describe, expect, test } from "vitest";
import { answer, sessionOn } from "../drivers/common/routes.ts";
import { openLive } from "../drivers/live/open.ts";
import { fails } from "../session/steps/drivers.ts";

const APP = "<script src=/app.js></script>";
const open = (html: string, options = {}) => {
  const opened = sessionOn({ "/": html, "/x": answer("turbo" in options ? 422 : 200, "Gone") }, options);
  return { ...opened, page: opened.session.visit("/") };
};

describe("confirm: false that meets no question", () => {
  const NO = { confirm: false };
  const FORM = "<form method=post action=/x><input aria-label=Name><button>Go</button></form>";

  test.for([
    [`<a href=/x onclick="return confirm('Sure?')">Go</a>`, (page) => page.clickLink("Go", NO), {}],
    [`<a href=/x data-confirm="" onclick="return ask()">Go</a>`, (page) => page.clickLink("Go", NO), {}],
    ["<a href=/x data-method=delete>Go</a>", (page) => page.click("a", NO), {}],
    ["<a href=/x data-turbo-method=delete data-turbo-confirm=Sure>Go</a>", (page) => page.clickLink("Go", NO), {}],
    [FORM, (page) => page.fillIn("Name", "x").submit(NO), {}],
    [FORM, (page) => page.fillIn("Name", "x").press("Enter", NO), {}],
    [FORM, (page) => page.submitForm("form", {}, NO), {}],
    [APP + FORM, (page) => page.clickButton("Go", NO), { turbo: true }],
    ["<button hx-delete=/x>Go</button>", (page) => page.clickButton("Go", NO), { htmx: { version: 2 } }],
    [
      '<button hx-delete=/x hx-trigger="click delay:1s">Go</button>',
      (page) => page.clickButton("Go", NO),
      { htmx: { version: 4 } },
    ],
  ])("sends nothing for %s", async ([html, steps, options]) => {
    const { page, session, requests } = open(html, options);
    await fails(steps(page), "ElementError", "the page asked no question, so nothing was sent");
    expect(requests).toEqual([]);
    await session.click("a, button");
    expect(requests).toHaveLength(1);
  });

  test.for([
    ["<button phx-click=drop>Go</button>", (session) => session.clickButton("Go", NO)],
    ["<form phx-submit=drop><button>Go</button></form>", (session) => session.clickButton("Go", NO)],
    ["<button phx-keydown=drop>Go</button>", (session) => session.press("Delete", { ...NO, selector: "button" })],
    ["<a href=/?x data-phx-link=patch data-phx-link-state=push>Go</a>", (session) => session.clickLink("Go", NO)],
  ])("sends nothing over a live socket for %s", async ([html, steps]) => {
    const { session, messages } = await openLive({ html });
    await fails(steps(session), "ElementError", "asked no question");
    await session.refuteText("Anything");
    expect(messages.filter(({ event }) => /^(event|live_patch)$/.test(event))).toEqual([]);
  });

  test("fails where nothing would have been sent, too", () =>
    fails(
      open("<details><summary>Go</summary></details>").page.click("summary", NO),
      "ElementError",
      "asked no question",
    ));

  test("is met by the question of a field that updateForm changes", async () => {
    const { page, requests } = open("<form><input name=n hx-post=/x hx-confirm=Sure></form>", { htmx: { version: 2 } });
    await page.updateForm("form", { n: "x" }, NO);
    expect(requests).toEqual([]);
  });

  test("is no error where markup switches a library's question off, unless another script could ask", async () => {
    const html = "<p hx-confirm=Sure><button hx-get=/x hx-confirm=unset>Go</button>";
    await open(html, { htmx: { version: 2 } })
      .page.clickButton("Go", NO)
      .assertText("Gone");
    await fails(
      open(`<script>ask()</script>${html}`, { htmx: { version: 2 } }).page.clickButton("Go", NO),
      "ElementError",
      "no question",
    );
  });
});

test("an onclick for analytics is no error", async () => {
  await open(`${APP}<a href=/x onclick="track('out')">Go</a>`)
    .page.clickLink("Go", { confirm: true })
    .assertText("Gone");
});

describe("a page that is hidden as a whole", () => {
  const BODY = "<h1>Cart</h1><p class=error>Card declined</p>";

  test.for([
    [`<style>body { display: none !important }</style>${BODY}`, 'by the rule "body"'],
    [`<style>.js-off { visibility: hidden }</style><html class=js-off>${BODY}`, 'by the rule ".js-off"'],
    [`<body hidden>${BODY}`, "<body> has the hidden attribute"],
    [`<style>[v-cloak] { display: none }</style><div id=app v-cloak>${BODY}</div>${APP}`, 'by the rule "[v-cloak]"'],
  ])("lets no refutation pass, and prints an extra that works: %s", async ([html, words]) => {
    const { page, session } = open(html, { stylesheets: true });
    const { message } = await page.refuteText("declined").catch((error) => error);
    expect(message).toContain(words);
    await fails(session.refuteHas(".error", { visible: true }), "AssertionError", "hidden as a whole");
    await fails(session.assertHas(".error", { visible: true, count: 0 }), "AssertionError", "hidden as a whole");
    await fails(session.assertHas(".error", { visible: false }), "AssertionError", "hidden as a whole");
    await session.refuteHas(".warning");
    const extra = JSON.parse(/extra: (".*") \}/.exec(message)[1]);
    await open(html, { stylesheets: { extra } }).page.assertText("declined").refuteText("Paid");
  });

  test.for(["", "<p hidden>Secret</p>", `<div hidden><p>Secret</div>`, `<div hidden><p>Secret</div><p>Hi${APP}`])(
    "is not %j",
    async (html) => {
      await open(html).page.refuteText("Secret");
    },
  );
});

describe("links with one address", () => {
  test.for([
    "<table><tr data-id=1><td><a href=/x>Go</a><tr data-id=2><td><a href=/x>Go</a></table>",
    "<table><tbody><tr><td data-id=1><a href=/x>Go</a><tbody><tr><td><a href=/x>Go</a></table>",
    "<ol><li><a href=/x data-key=a>Go</a><li><a href=/x data-key=b>Go</a></ol>",
    "<ul><li data-id=1><ul><li><a href=/x>Go</a></ul><li data-id=2><ul><li><a href=/x>Go</a></ul></ul>",
    "<div role=list><p role=listitem data-id=1><a href=/x>Go</a><p role=listitem data-id=2><a href=/x>Go</a></div>",
  ])("are not one in %s", (html) => fails(open(html).page.clickLink("Go"), "ElementError", "is ambiguous"));

  test.for([
    "<ul><li><a href=/x data-place=top>Go</a></ul><ul><li><a href=/x data-place=foot>Go</a></ul>",
    "<table><tr><td><a href=/x data-part=icon>Go</a><td><a href=/x data-part=name>Go</a></table>",
    "<ul data-id=1><li data-kind=a><a href=/x>Go</a><li data-kind=a><a href=/x>Go</a></ul>",
    "<a href=/x data-place=top>Go</a><a href=/x data-place=foot>Go</a>",
  ])("are one in %s", async (html) => {
    await open(html).page.clickLink("Go").assertText("Gone");
  });
});

test("a menu that opens on the focus and then ignores the pointer can be opened", async () => {
  const html = `<style>ul { display: none } nav:focus-within ul { display: block } span:focus { pointer-events: none }</style>
    <nav><span role=button tabindex=0>More</span><ul><li><a href=/x>Go</a></ul></nav><p role=button tabindex=0>Idle`;
  const { page, session } = open(html, { stylesheets: true });
  await fails(page.clickButton("Idle"), "ElementError", "has no effect");
  await session.clickButton("More").clickLink("Go").assertText("Gone");
});

test("check fails if a library cancels the click", async () => {
  const { page } = open('<input type=checkbox aria-label=Gift hx-on:click="event.preventDefault()">', {
    htmx: { version: 2 },
  });
  await fails(page.check("Gift"), "ElementError", 'The checkbox "Gift" (checkbox) did not change');
});
