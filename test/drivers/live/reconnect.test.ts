import { expect, test } from "vitest";
import type { LiveServerOptions, Message } from "../../helpers/live-server.ts";
import { openLive } from "./open.ts";

const KICK = "<button phx-click=kick>Kick</button>";
const RECONNECT = { live: { reconnect: true } };
const isJoin = ({ event }: Message) => event === "phx_join";
const isRejoin = (message: Message) => isJoin(message) && message.payload.params._mounts > 0;

/** A server that ends the socket at the event `kick`. */
const kicking = ({ html = "", onMessage, ...rest }: LiveServerOptions = {}, code = 1001): LiveServerOptions => ({
  ...rest,
  html: html + KICK,
  onMessage: (message) => (message.payload.event === "kick" ? !message.socket.close(code) : onMessage?.(message)),
});

test("without the option it is an error that names it", async () => {
  const { session } = await openLive(kicking());
  await expect(session.clickButton("Kick")).rejects.toThrow(/code 1001.*live: \{ reconnect: true \}/);
});

test("joins again within the step, with the cookies and the address of now", async () => {
  const html = '<a href="/?page=2" data-phx-link=patch data-phx-link-state=push>Next</a>';
  const onMessage = (message: Message) => isRejoin(message) && !message.reply({ rendered: { s: [`Again ${KICK}`] } });
  const { session, messages, upgrades } = await openLive(kicking({ html, onMessage }), RECONNECT);
  session.jar.setCookieSync("late=1", "http://localhost/");
  await session.clickLink("Next").clickButton("Kick");
  expect(session.html).toContain("Again");
  await session.clickButton("Kick");
  expect(upgrades.map(({ headers }) => headers.cookie)).toEqual([undefined, "late=1", "late=1"]);
  expect(messages.filter(isJoin).map(({ payload }) => [payload.params._mounts, payload.url])).toEqual([
    [0, "http://localhost/"],
    [1, "http://localhost/?page=2"],
    [2, "http://localhost/?page=2"],
  ]);
});

test("follows the redirect of a visitor who was signed out elsewhere", async () => {
  const { session, messages } = await openLive(
    {
      onMessage: (message) => isRejoin(message) && !message.reply({ redirect: { to: "/login" } }, "error"),
      http: (_, response) => response.end("<!doctype html><h1>Log in</h1>"),
    },
    RECONNECT,
  );
  messages[0].socket.close(1001);
  await session.assertHas("h1", "Log in").assertPath("/login");
});

test("recovers the forms that the browser recovers", async () => {
  const html = `<form id=a phx-change=a phx-value-x=1><input type=hidden name=h value=1><input name=t aria-label=T><input name=u></form>
    <form id=b phx-change=b phx-auto-recover=again><input name=b></form>
    <form id=c phx-change=c phx-auto-recover=ignore><input name=c></form>
    <form phx-change=d><input name=d></form>
    <form id=e phx-change=e><input name=e phx-change=own></form>`;
  const { session, events } = await openLive(kicking({ html }), RECONNECT);
  await session.fillIn("T", "Sam").clickButton("Kick");
  expect(events.slice(2)).toEqual([
    { type: "form", event: "a", value: "h=1&t=Sam&_unused_u=&u=", meta: { _target: "t", x: "1" }, uploads: {} },
    { type: "form", event: "again", value: "_unused_b=&b=", meta: { _target: "b" }, uploads: {} },
  ]);
});

test("does not recover a form whose event has changed", async () => {
  const form = (event: string) => `<form id=a phx-change=${event}><input name=t></form>`;
  const onMessage = (message: Message) => isRejoin(message) && !message.reply({ rendered: { s: [form("other")] } });
  const { session, events } = await openLive(kicking({ html: form("first"), onMessage }), RECONNECT);
  await session.clickButton("Kick").assertHas("[phx-change=other]");
  expect(events.map(({ event }) => event)).toEqual(["kick"]);
});

test("children join again, and their forms and those of components go to them", async () => {
  const child = '<div id=kid data-phx-session=kid data-phx-static="" data-phx-parent-id=main></div>';
  const rendered = {
    s: ["", child + KICK],
    0: 1,
    c: { 1: { s: ["<form id=c phx-change=c phx-target=1><input name=c></form>"], r: 1 } },
  };
  const onMessage = (message: Message) =>
    isJoin(message) &&
    message.topic === "lv:kid" &&
    !message.reply({ rendered: { s: ["<form id=k phx-change=k><input name=k></form>"] } });
  const { session, messages } = await openLive(kicking({ rendered, onMessage }), RECONNECT);
  await session.clickButton("Kick");
  const sent = messages.filter((message) => isJoin(message) || message.event === "event").slice(3);
  expect(sent.map(({ topic, payload }) => [topic, payload.event ?? payload.params._mounts, payload.cid])).toEqual([
    ["lv:main", 1, undefined],
    ["lv:main", "c", 1],
    ["lv:kid", 1, undefined],
    ["lv:kid", "k", undefined],
  ]);
});

test.for([
  ["1.0.19", 0],
  ["1.2.10", 1],
] as const)("on %s, %i fields keep the focus and what was typed", async ([version, count]) => {
  const { session, messages } = await openLive(
    {
      version,
      rendered: { s: ["", ""], 0: { s: ["<div><input aria-label=T></div>"], r: 1 } },
      onMessage: (message) => void (isRejoin(message) && setImmediate(() => message.push("diff", { t: "Back" }))),
    },
    RECONNECT,
  );
  await session.fillIn("T", "Sam");
  messages[0].socket.close(1001);
  await session.assertHas("title", "Back").assertHas(":focus", { value: "Sam", count });
});

test("after a normal closure the page is loaded anew", async () => {
  const { session, messages } = await openLive(kicking({}, 1000), RECONNECT);
  await session.clickButton("Kick");
  expect(messages.filter(isJoin).map(({ payload }) => payload.params._mounts)).toEqual([0, 0]);
});

test("tries again while the server refuses, and says why when time is up", async () => {
  const { session, server, upgrades } = await openLive(kicking(), { ...RECONNECT, requestTimeout: 1500 });
  const [accept] = server.listeners("upgrade");
  let refusals = 2;
  server.removeAllListeners("upgrade").on("upgrade", (request, socket, head) => {
    if (refusals-- > 0) socket.end("HTTP/1.1 503 Busy\r\ncontent-length: 0\r\n\r\n");
    else accept(request, socket, head);
  });
  await session.clickButton("Kick");
  expect(upgrades).toHaveLength(2);
  refusals = Number.POSITIVE_INFINITY;
  await expect(session.clickButton("Kick")).rejects.toThrow(/could not reconnect to .*status 503/);
});

test.for([
  ["a crashed view", (message: Message) => message.push("phx_error", {}), "crashed"],
  ["a crashed socket", (message: Message) => message.socket.close(1011), "code 1011"],
] as const)("%s is still an error", async ([, crash, words]) => {
  const onMessage = (message: Message) => message.event === "event" && !crash(message);
  const { session } = await openLive({ html: KICK, onMessage }, RECONNECT);
  await expect(session.clickButton("Kick")).rejects.toThrow(words);
});

test("a socket that ends behind a redirect is no error", async () => {
  const { session } = await openLive({
    html: KICK,
    http: (_, response) => response.end("<!doctype html><h1>Log in</h1>"),
    onMessage(message) {
      if (message.event !== "event") return false;
      message.reply({ redirect: { to: "/login" } });
      return !message.socket.close(1001);
    },
  });
  await session.clickButton("Kick").assertPath("/login");
});
