import { describe, expect, test } from "vitest";
import { titleOf } from "../../../src/dom/metadata.ts";
import { PendingWork } from "../../../src/drivers/common/pending-work.ts";
import { currentValue, isChecked } from "../../../src/forms/state.ts";
import { HttpClient } from "../../../src/net/client/http-client.ts";
import { resolveOptions } from "../../../src/session/options.ts";
import { Signal } from "../../../src/support/signal.ts";
import { parseKeystroke } from "../../../src/tab/keys.ts";
import { liveServer } from "../../helpers/live-server.ts";
import { serve } from "../../helpers/serve.ts";
import { openTrial } from "./trial-driver.ts";

const INTENT = { validate: true, confirm: true, dialogs: [] };

/** Serves `html` at `/`, and `answers` by path. Keeps every later request. */
function appOf(html: string, answers = {}) {
  const requests = [];
  const app = (request, response) => {
    response.setHeader("content-type", "text/html; charset=utf-8");
    if (request.url === "/")
      return response.setHeader("set-cookie", "sid=1").end(`<!doctype html>${html}<div id=out></div>`);
    requests.push({ method: request.method, url: request.url, ...request.headers });
    const [status, headers, body] = answers[request.url] ?? [200, {}, `At ${request.url}`];
    response.writeHead(status, headers).end(body);
  };
  return { app, requests };
}

describe("a script's request", () => {
  test("is no navigation, and leaves the page and its address in place", async () => {
    const { app, requests } = appOf("<a id=go href=/whole data-fetch=/part>Go</a>");
    const { tab, click, text } = await openTrial(app);
    await click("go");
    expect([tab.url.pathname, text("out")]).toEqual(["/", "At /part"]);
    expect(requests).toMatchObject([
      {
        "sec-fetch-mode": "cors",
        "sec-fetch-dest": "empty",
        "sec-fetch-site": "same-origin",
        accept: "*/*",
        cookie: "sid=1",
      },
    ]);
    expect(Object.keys(requests[0]).filter((name) => /^(origin|sec-fetch-user|upgrade-|cache-)/.test(name))).toEqual(
      [],
    );
  });

  test("gives the last response, which assertStatus reads", async () => {
    const { tab, click } = await openTrial(appOf("<p id=go data-fetch=/part>", { "/part": [500, {}, "Oh"] }).app);
    await click("go");
    expect([tab.lastResponse.status, tab.page.response.status]).toEqual([500, 200]);
  });

  test("keeps its kind through a redirect, and a DELETE through a 302", async () => {
    const { app, requests } = appOf("<p id=go data-fetch=/old data-verb=DELETE>", {
      "/old": [302, { location: "/new" }],
    });
    await (await openTrial(app)).click("go");
    expect(requests[1]).toMatchObject({
      method: "DELETE",
      url: "/new",
      origin: "http://localhost",
      "sec-fetch-mode": "cors",
    });
  });

  test("does not leave the page's origin, and the tab stays usable", async () => {
    const other = appOf("");
    const origin = await serve(other.app);
    const { app } = appOf("<p id=away data-fetch=/away><p id=go data-fetch=/part>", {
      "/away": [302, { location: `${origin}/x` }],
    });
    const { click, text } = await openTrial(app, { allowedOrigins: [origin] });
    await expect(click("away")).rejects.toThrow(`redirected to ${origin}/x, which is on another origin than the page`);
    await click("go");
    expect([text("out"), other.requests]).toEqual(["At /part", []]);
  });

  test("can be shown as the page, to which a reload then navigates", async () => {
    const { app, requests } = appOf("<p id=go data-fetch=/next data-verb=POST data-whole>");
    const { tab, click } = await openTrial(app);
    await click("go");
    await tab.reload();
    expect(requests).toMatchObject([{ method: "POST" }, { method: "GET", url: "/next", "sec-fetch-mode": "navigate" }]);
    await tab.traverse(-1);
    expect(tab.url.pathname).toBe("/");
  });

  test("can set the title", async () => {
    const { tab, click } = await openTrial(
      appOf("<p id=go data-fetch=/part>", { "/part": [200, { "x-title": "New" }] }).app,
    );
    await click("go");
    expect(titleOf(tab.page.document)).toBe("New");
  });
});

test("a style sheet of another site gets and sets only SameSite=None cookies", async () => {
  const cookies = ["lax=2", "none=2; SameSite=None; Secure"];
  const { app, requests } = appOf("", { "/a.css": [200, { "set-cookie": cookies }] });
  const client = new HttpClient(resolveOptions(app, { cookies: { lax: "1" } }));
  const request = { url: new URL("http://localhost/a.css"), method: "GET", destination: "style" } as const;
  for (const page of ["https://other.test", "https://other.test", "http://localhost"])
    await client.fetchResource({ ...request, initiator: new URL(page) });
  expect(requests.map(({ cookie }) => cookie)).toEqual([undefined, "none=2", "lax=1; none=2"]);
  expect(requests[0]).toMatchObject({
    "sec-fetch-mode": "no-cors",
    "sec-fetch-dest": "style",
    "sec-fetch-site": "cross-site",
  });
});

describe("events", () => {
  test("a keystroke is input, and becomes a change when the focus leaves or Enter is pressed", async () => {
    const { tab, heard, element } = await openTrial(appOf("<input id=a><input id=b>").app);
    await tab.focus(element("a"));
    await tab.press(element("a"), parseKeystroke("s"), INTENT);
    await tab.focus(element("b"));
    await tab.edit({ field: element("b"), typed: "Sam" });
    await tab.press(element("b"), parseKeystroke("!"), INTENT);
    await tab.press(element("b"), parseKeystroke("Enter"), INTENT);
    await tab.focus(undefined);
    expect(heard.join()).toBe(
      "focus a,down s,input,up s,change,focus b,input,change,down !,input,up !,down Enter,change,up Enter,focus undefined",
    );
  });

  test("a cancelled key types nothing, and a cancelled click checks nothing", async () => {
    const html = "<input id=a><input id=b type=radio name=r checked><input id=c type=radio name=r data-fetch=/part>";
    const { tab, click, element } = await openTrial(appOf(html).app);
    await tab.press(element("a"), parseKeystroke("x"), INTENT);
    await click("c");
    expect([currentValue(element("a")), isChecked(element("b")), isChecked(element("c"))]).toEqual(["", true, false]);
  });

  test("a question gets the step's answer", async () => {
    const { app, requests } = appOf("<p id=go data-fetch=/part data-ask=Sure?>");
    const { click } = await openTrial(app);
    await click("go", false);
    expect(requests).toEqual([]);
    await click("go");
    expect(requests).toHaveLength(1);
  });
});

test("work that never ends meets the deadline once, and is then forgotten", async () => {
  const work = new PendingWork(new Signal(), 1);
  work.extend();
  work.track(new Promise(() => {}));
  await expect(work.finish()).rejects.toThrow("did not come to rest within 1 ms (requestTimeout)");
  expect(work.isBusy).toBe(false);
});

test("it shares a page with the live driver, and the step waits for what each gives the other to do", async () => {
  const { server, events } = liveServer({
    rendered: { s: ["<button id=bump phx-click=bump></button><p id=count>", "</p>"], 0: "0" },
    outside: "<button id=go data-fetch=/part data-then=bump></button><div id=out></div>",
    onEvent: () => ({ 0: "1" }),
    http: (_, response) => response.end("Swapped"),
  });
  const { tab, click, text } = await openTrial(server);
  await click("go");
  expect([tab.isLive, text("out"), text("count"), events.length]).toEqual([true, "Swapped", "1", 1]);
});
