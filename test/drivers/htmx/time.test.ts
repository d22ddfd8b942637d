import { describe, expect, test } from "vitest";
import { fails, PATIENT } from "../../session/steps/drivers.ts";
import { answer, sessionOn } from "../common/routes.ts";

describe.for([2, 4])("htmx %i", (version) => {
  const open = (html: string, routes = {}, { htmx = {}, ...options } = {}) => {
    const opened = sessionOn({ "/": html, ...routes }, { htmx: { version, ...htmx }, timeout: undefined, ...options });
    return { ...opened, page: opened.session.visit("/") };
  };
  const later = (delay: string, path: string, text: string) =>
    `<p hx-get="${path}" hx-trigger="load delay:${delay}" hx-swap=outerHTML>${text}</p>`;

  test("a load after a second is seen before it goes, and goes while a step waits", async () => {
    const { page, requests } = open(later("1s", "/gone", "Welcome"), { "/gone": "" });
    const session = await page.assertText("Welcome");
    expect(requests).toHaveLength(0);
    await session.refuteText("Welcome");
  });

  test.for([
    later("6s", "/gone", "Declined"),
    later("1m", "/gone", "Declined"),
    '<p hx-get=/gone hx-trigger=load hx-swap="outerHTML swap:7s">Declined</p>',
  ])("a refutation outwaits no delay that it would not in a browser: %s", async (html) => {
    const { page, session } = open(html, { "/gone": "" });
    await fails(page.refuteText("Declined"), "AssertionError", "Declined");
    await fails(session.assertHas("p", { count: 0 }), "AssertionError", "found 1");
    await session.refuteText("Declined", { timeout: 60_000 });
  });

  test("the session's own timeout bounds that too", async () => {
    const { page } = open(later("2s", "/gone", "Declined"), { "/gone": "" }, { timeout: 500 });
    await fails(page.refuteText("Declined"), "AssertionError", "Declined");
  });

  test("short loads of different addresses run within the step", async () => {
    const { page } = open(later("50ms", "/a", "One"), { "/a": later("50ms", "/b", "Two"), "/b": "Three" });
    expect((await page).html).toContain("Three");
  });

  test("a short load that repeats itself is a poll", async () => {
    let turn = 0;
    const job = (request, response) =>
      answer(200, ++turn < 9 ? later("200ms", `/job?turn=${turn}`, `Turn ${turn}`) : "Finished")(request, response);
    const { page } = open(later("200ms", "/job", "Queued"), { "/job": job });
    await page.assertText("Turn 1", { timeout: 0 }).assertText("Turn 2", PATIENT).assertText("Finished", PATIENT);
  });

  describe.for(["revealed", "intersect once"])("a feed on %s", (trigger) => {
    const feed = (last: number) => {
      const part = (n: number) =>
        `<li>Item ${n}</li>${n < last ? `<li hx-get=/more?${n + 1} hx-trigger="${trigger}" hx-swap=outerHTML></li>` : ""}`;
      const more = (request, response) => answer(200, part(Number(request.url.split("?")[1])))(request, response);
      return open(`<ul>${part(1)}</ul>`, { "/more": more });
    };

    test("loads further only while a step waits, a part at a time", async () => {
      const { page, requests } = feed(Infinity);
      const session = await page.assertText("Item 1");
      expect(requests).toHaveLength(5);
      await session.assertText("Item 14", PATIENT);
      expect(requests).toHaveLength(13);
    });

    test("is loaded whole if it is short", () => fails(feed(4).page.refuteText("Item 4"), "AssertionError", "Item 4"));
  });

  describe("an indicator", () => {
    test.for([false, true])("is hidden while idle, and says why, with stylesheets: %s", async (stylesheets) => {
      const { page } = open('<p>List <i class="spin htmx-indicator"><b>Loading</b></i>', {}, { stylesheets });
      await fails(
        page.refuteText("Loading").assertText("Loading"),
        "AssertionError",
        "by htmx's own rule for an indicator",
      );
    });

    test("goes by the page's settings and styles", async () => {
      const html = `<i class=htmx-indicator>One</i> <i class=busy>Two</i> <i class=busy style="visibility: visible">Three</i>
        <p class=htmx-request><i class=busy>Four</i>`;
      await open(html, {}, { htmx: { config: { indicatorClass: "busy" } } }).page.assertText("One Three Four");
      const config = { includeIndicatorStyles: false, includeIndicatorCSS: false };
      await open(html, {}, { htmx: { config } }).page.assertText("One Two");
    });
  });
});

test("an endless feed of lazy Turbo frames loads further only while a step waits", async () => {
  const lazy = (n: number) => `<turbo-frame id=p${n} loading=lazy src=/more?n=${n}></turbo-frame>`;
  const more = (request, response) => {
    const n = Number(request.url.split("=")[1]);
    answer(200, `<turbo-frame id=p${n}>Page ${n} ${lazy(n + 1)}</turbo-frame>`)(request, response);
  };
  const { session, requests } = sessionOn(
    { "/": `<script src=/turbo.js></script>${lazy(1)}`, "/more": more },
    { turbo: true },
  );
  await session.visit("/").assertText("Page 1").assertText("Page 9", PATIENT);
  expect(requests).toHaveLength(9);
});
