import { inspect } from "node:util";
import { createSession, LiveError, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { bystander } from "../../helpers/bystander.ts";
import { appWith, failureOf, HTML, navigationFailure, TARGETS } from "../../helpers/faults.ts";
import { type LiveServerOptions, liveServer, type Message } from "../../helpers/live-server.ts";
import { savedPage } from "../../helpers/saved.ts";

const BUTTON = '<button phx-click="go">Go</button>';
const VIEW = '<div id="main" data-phx-main data-phx-session="session"></div>';

const answering = (event: string, answer: (message: Message) => void): LiveServerOptions => ({
  html: BUTTON,
  onMessage(message) {
    if (message.event === event) answer(message);
    return message.event === event;
  },
});

const command = (name: string, href: string): LiveServerOptions => ({
  html: `<button phx-click='${JSON.stringify([[name, { href }]])}'>Go</button>`,
});

const liveLink = (kind: string, url: string): LiveServerOptions => ({
  html: `<a href="${url}" role="button" data-phx-link="${kind}" data-phx-link-state="push">Go</a>`,
});

const WAYS: [name: string, options: (url: string) => LiveServerOptions][] = [
  ["a redirect in a reply", (to) => answering("event", ({ reply }) => reply({ redirect: { to } }))],
  ["a live redirect", (to) => answering("event", ({ reply }) => reply({ live_redirect: { to, kind: "push" } }))],
  ["a live patch", (to) => answering("event", ({ reply }) => reply({ live_patch: { to, kind: "push" } }))],
  ["a redirect at the join", (to) => answering("phx_join", ({ reply }) => reply({ redirect: { to } }, "error"))],
  [
    "a pushed redirect",
    (to) =>
      answering("event", ({ push, reply }) => {
        push("redirect", { to, flash: "token" });
        reply();
      }),
  ],
  ["a navigate link", (url) => liveLink("redirect", url)],
  ["a patch link", (url) => liveLink("patch", url)],
  ["JS.navigate", (url) => command("navigate", url)],
  ["JS.patch", (url) => command("patch", url)],
];

describe.each(TARGETS)("%s", (_, mount) => {
  test.each(WAYS)("%s to another origin or to a file opens nothing", async (_, options) => {
    const { origin, seen } = await bystander();
    for (const url of [`${origin}/out`, import.meta.url]) {
      const live = liveServer(options(url));
      const session = createSession(await mount(live.server), { timeout: 0 });
      const errors = /^(Navigation|Live)Error$/;
      await session
        .visit("/")
        .clickButton("Go")
        .catch((error) => expect(error.name).toMatch(errors));
      // The page has gone or has failed: it never goes on under the other address.
      if (session.url === url) expect(await navigationFailure(session.refuteHas("p"))).toMatch(/^There is no page/);
      else expect(session.path).toBe("/");
      await session.reloadPage().catch((error) => expect(error.name).toMatch(errors));
      expect(live.messages.filter(({ payload }) => [payload.url, payload.redirect].includes(url))).toEqual([]);
      await session.close();
    }
    expect(seen.connections).toBe(0);
  });

  test("the socket follows no redirect", async () => {
    const { origin, seen } = await bystander();
    const app = appWith((_, response) => response.writeHead(307, { location: `${origin}/live` }).end(), VIEW);
    const error = await failureOf(visit(await mount(app.server), "/"));
    expect(error).toBeInstanceOf(LiveError);
    expect(error.message).toContain("status 307");
    expect(seen.connections).toBe(0);
  });

  test("neither the page nor live.socketPath can move the socket to another origin", async () => {
    const { origin, seen } = await bystander();
    const { host } = new URL(origin);
    const live = liveServer({ head: `<base href="${origin}">`, outside: `<html phx-socket="${origin}/live">` });
    const target = await mount(live.server);
    for (const socketPath of ["/live", `/\t/${host}`, `/..//${host}`])
      await visit(target, "/", { live: { socketPath } });
    for (const socketPath of [origin, `//${host}`, `/\\${host}`])
      expect(() => createSession(target, { live: { socketPath } })).toThrow(TypeError);
    expect(live.upgrades).toHaveLength(3);
    expect(seen.connections).toBe(0);
  });

  test("a live page on an allowed origin gets none of the target's headers", async () => {
    const live = liveServer({ html: BUTTON });
    const origin = String(await TARGETS[0][1](live.server));
    const home = appWith((_, response) => response.writeHead(200, HTML).end());
    const options = { allowedOrigins: [origin], headers: { authorization: "Bearer abc" } };
    await visit(await mount(home.server), origin, options).clickButton("Go");
    expect(live.upgrades.map(({ headers }) => headers.authorization)).toEqual([undefined]);
  });
});

const COOKIE = "Zq7xK2vR9mWp4TbY8nLc3HdF";
const PASSWORD = "Jw5uG1sE 6yAo0&XiV";

test.each<[string, (message: Message, echo: string) => void]>([
  ["a refusal", ({ reply }, echo) => reply({ reason: echo }, "error")],
  ["a malformed frame", ({ socket }, echo) => socket.send(echo)],
  ["a malformed diff", ({ reply }, echo) => reply({ diff: { s: echo } })],
  ["a close frame", ({ socket }, echo) => socket.close(1011, echo)],
  ["a diff", ({ reply }, echo) => reply({ diff: { s: [`<p>${echo.replaceAll("&", "&amp;")}</p>`] } })],
])("secrets that come back in %s stay out of the error, its cause and the saved page", async (_, answer) => {
  const live = liveServer({
    ...answering("event", (message) => answer(message, `${COOKIE} ${message.payload.value}`)),
    html: '<form id="f" phx-change="check"><label>Key <input type="password" name="key"></label></form>',
  });
  const session = await visit(live.server, "/", { cookies: { sid: COOKIE }, timeout: 0 });
  const error = await failureOf(session.fillIn("Key", PASSWORD).assertText("Welcome"));
  const saved = await savedPage(session).catch(inspect);
  expect(live.events).toHaveLength(1);
  expect(inspect(error, { depth: 9 }) + saved).not.toMatch(/Zq7x|Jw5u|6yAo/);
});
