import { describe, expect, test } from "vitest";
import type { Message } from "../../helpers/live-server.ts";
import { counting, js, openLive } from "./open.ts";

const names = (events: { event: string }[]) => events.map(({ event }) => event);

test("a modal dialog that a patch takes `open` from still blocks the page, and Escape does not help", async () => {
  const { session } = await openLive({
    rendered: {
      s: [
        "<a href=/out>Out</a><button commandfor=d command=show-modal>Open</button><dialog id=d>",
        "<button phx-click=go>Go</button></dialog>",
      ],
      0: "",
    },
    onEvent: () => ({ 0: "Done" }),
  });
  await session.clickButton("Open").clickButton("Go").refuteText("Done").press("Escape");
  await expect(session.clickLink("Out", { timeout: 0 })).rejects.toThrow(
    'is inert, because the modal <dialog id="d"> has lost its open attribute without being closed',
  );
});

describe.each(["", "phx-change=check"])("a form with %j that the browser submits", (binding) => {
  test.each([
    { redirect: { to: "/list" } },
    { live_redirect: { to: "/list", kind: "push" } },
    { live_patch: { to: "/?list", kind: "push" } },
  ])("does not wait for a reply with %j", async (reply) => {
    const { session, events } = await openLive({
      html: `<form method=post action=/pay ${binding}><button phx-click=back>Back</button></form>`,
      onMessage: (message) => message.event === "event" && !message.reply(reply),
      http: (request, response) => response.end(`${request.method} ${request.url}`),
    });
    await session.clickButton("Back").assertText("POST /pay").goBack().assertPath("/?");
    expect(names(events)).toEqual(["back"]);
  });
});

describe("a patched textarea", () => {
  const open = (initial: string) =>
    openLive({
      html: `<form><textarea aria-label=Bio>${initial}</textarea><input type=reset value=Undo></form>`,
      rendered: {
        s: ["<form><textarea aria-label=Bio>", "</textarea><input type=reset value=Undo></form><b phx-click=go>Go</b>"],
        0: initial,
      },
      onEvent: () => ({ 0: "New" }),
    });

  test.each([
    ["", ""],
    ["Old", "New"],
  ])("that began as %j resets to %j", async (initial, value) => {
    const { session } = await open(initial);
    await session
      .click("b")
      .assertHas("textarea", { value: "New" })
      .clickButton("Undo")
      .assertHas("textarea", { value });
  });
});

test.each(["x", "Backspace"])("the key %s edits nothing once its binding has submitted the form", async (key) => {
  const submit = js(["dispatch", { event: "submit", to: "form" }]);
  const { session, events } = await openLive({
    html: `<form phx-change=draft phx-submit=send><input aria-label=Tag name=t phx-keydown=${submit}></form>`,
  });
  await session.fillIn("Tag", "oak").press(key).assertHas("input", { value: "oak" });
  expect(names(events)).toEqual(["draft", "send"]);
});

describe("a patch to the address that the page has", () => {
  test("adds an entry if a command gives it as a path", async () => {
    const { session } = await openLive({ html: `<button phx-click=${js(["patch", { href: "/" }])}>All</button>` });
    await session.clickButton("All").goBack();
    await expect(session.goBack()).rejects.toThrow("no page to go back to");
  });

  test("adds none from a link", async () => {
    const { session } = await openLive({ html: "<a href=/ data-phx-link=patch data-phx-link-state=push>All</a>" });
    await expect(session.clickLink("All").goBack()).rejects.toThrow("no page to go back to");
  });
});

test.each([
  ["phx-disable-with", 1],
  ["", 2],
])("Enter after a click on a button with %j makes %i events", async (attribute, count) => {
  const { session, events } = await openLive(counting(`<button phx-click=add ${attribute}>Add</button>`));
  await session.clickButton("Add").press("Enter");
  expect(events).toHaveLength(count);
});

test("a dispatched event that does not bubble reaches no binding, but has its default action", async () => {
  const quietly = (event: string, to: string): [string, object] => ["dispatch", { event, to, bubbles: false }];
  const commands = js(
    quietly("click", "b"),
    quietly("click", "input"),
    quietly("submit", "form"),
    quietly("input", "input"),
  );
  const { session, events } = await openLive({
    html: `<button phx-click=${commands}>Go</button><b phx-click=bold>B</b>
      <form phx-change=changed phx-submit=sent><input type=checkbox name=c phx-click=box></form>`,
  });
  await session.clickButton("Go").assertHas("input", { checked: true });
  expect(names(events)).toEqual(["changed"]);
});

test.each([
  ["<option>Elm</option>", ["left"]],
  ["", []],
])("a focused select that gets %j more sends %j", async (more, expected) => {
  const { session, events, push } = await openLive({
    rendered: {
      s: ["<select aria-label=Tree phx-blur=left><option>Oak</option>", "</select><p>", "</p>"],
      0: "",
      1: "",
    },
  });
  await session.select("Tree", "Oak");
  push("diff", { 0: more, 1: "Patched" });
  await session.assertText("Patched").assertHas("select:focus");
  expect(names(events)).toEqual(expected);
});

test("going back to another view gives that view's address as the referer", async () => {
  const { session, messages } = await openLive({
    html: "<a href=/other data-phx-link=redirect data-phx-link-state=push>Other</a>",
  });
  await session.clickLink("Other").goBack();
  const joins = messages.filter(({ event }) => event === "phx_join");
  expect(joins.map(({ payload }) => payload.params._live_referer)).toEqual([
    undefined,
    "http://localhost/",
    "http://localhost/",
  ]);
});

describe("with reconnect", () => {
  const RECONNECT = { live: { reconnect: true } };
  const kicks = ({ payload, socket }: Message) => payload.event === "kick" && !socket.close(1001);

  test("a recovered form goes to the target of its JS.push", async () => {
    const form = `<form id=f phx-change=${js(["push", { event: "check", target: 4 }])}><input name=n></form>`;
    const { session, events } = await openLive(
      {
        rendered: { s: ["<button phx-click=kick>Kick</button>", ""], 0: 4, c: { 4: { r: 1, s: [form] } } },
        onMessage: kicks,
      },
      RECONNECT,
    );
    await session.clickButton("Kick");
    expect(events.at(-1)).toMatchObject({ event: "check", cid: 4 });
  });

  test("phx-disconnected runs in an outage, before phx-connected", async () => {
    const mark = (name: string) => js(["add_class", { names: [name] }]);
    const html = `<p phx-disconnected=${mark("lost")} phx-connected=${js(["remove_attr", { attr: "title" }])}></p><button phx-click=kick>Kick</button>`;
    const { session, server } = await openLive({ html, onMessage: kicks }, RECONNECT);
    const upgraders = server.listeners("upgrade");
    server.removeAllListeners("upgrade").on("upgrade", (request, socket, head) => {
      if (session.html.includes('class="lost"')) for (const upgrade of upgraders) upgrade(request, socket, head);
      else socket.destroy();
    });
    await session.clickButton("Kick").assertHas(".phx-connected p.lost");
  });
});

test("keys go to where a command has moved the focus since the last edit", async () => {
  const { session } = await openLive({
    html: `<input aria-label=A><input id=b><button phx-click=${js(["focus", { to: "#b" }])}>Next</button>`,
  });
  await session.fillIn("A", "a").clickButton("Next").press("b").assertHas("#b", { value: "b" });
});
