import { expect, test } from "vitest";
import { pageApp } from "../../helpers/serve.ts";
import { openLive } from "./open.ts";

test.for([
  [{ reason: "stale" }, undefined],
  [{ reason: "unauthorized" }, undefined],
  [{ reason: "reload", token: "t0k", status: 404 }, "__phoenix_reload_status__=t0k"],
] as const)("a navigation refused with %o loads the page over HTTP", async ([refusal, cookie]) => {
  const seen: unknown[] = [];
  const { session } = await openLive({
    html: '<a href="/b" data-phx-link="redirect" data-phx-link-state="push">Go</a>',
    onMessage: ({ payload, reply }) => Boolean(payload.redirect) && !reply(refusal, "error"),
    http: (request, response) => {
      seen.push([request.url, request.headers.cookie]);
      pageApp("<h1>B</h1>")(request, response);
    },
  });
  await session.clickLink("Go").assertHas("h1", "B");
  expect(seen).toEqual([["/b", cookie]]);
});

test("a navigation takes the container that the server names", async () => {
  const { session } = await openLive({
    html: '<a href="/b" data-phx-link="redirect" data-phx-link-state="push">Go</a>',
    onMessage: ({ payload, reply }) =>
      Boolean(payload.redirect) && !reply({ rendered: { s: ["B"] }, container: ["main", { class: "wide" }] }),
  });
  await session.clickLink("Go").assertHas("main#main.wide.phx-connected", "B");
});

test.for(["redirect", "live_redirect", "live_patch"])("a %s to another origin is not followed", async (kind) => {
  const { session, push } = await openLive({});
  push(kind, { to: "http://127.0.0.1:1/pay", kind: "push" });
  await session.assertPath("http://127.0.0.1:1/pay");
  expect(() => session.html).toThrow("outside the session's origins");
});

test("a redirect to a download ends the view, and a later event says so", async () => {
  const { session } = await openLive({
    html: "<button phx-click=export>Export</button>",
    onMessage: ({ event, reply }) => event === "event" && !reply({ redirect: { to: "/rows.csv" } }),
    http: (_request, response) => response.setHeader("content-type", "text/csv").end("a,b"),
  });
  await session.clickButton("Export").assertDownload("rows.csv").assertHas("button");
  await expect(session.clickButton("Export")).rejects.toThrow("was left for a navigation that gave no new page");
});

test("a redirect that was pushed between steps is followed before going back", async () => {
  const { session, push, messages } = await openLive({ http: pageApp("<h1>Bye</h1>") });
  const left = new Promise((resolve) => messages[0].socket.once("message", resolve));
  push("redirect", { to: "/bye" });
  await left;
  await session.goBack().assertPath("/").goForward().assertHas("h1", "Bye");
});

test("a view that navigates while its child is joining arrives", async () => {
  let hasLeft = false;
  const { session } = await openLive({
    html: '<div id=kid data-phx-session=kid data-phx-static="" data-phx-parent-id=main></div>',
    onMessage({ event, topic, payload, reply, push }) {
      if (topic === "lv:kid") return !reply({ reason: "parent_redirect" }, "error");
      if (event === "cids_will_destroy" && !hasLeft) push("live_redirect", { to: "/next", kind: "push" });
      hasLeft ||= event === "cids_will_destroy";
      return Boolean(payload.redirect) && !reply({ rendered: { s: ["<h1>Next</h1>"] } });
    },
  });
  await session.assertPath("/next").assertHas("h1", "Next");
});
