import { describe, expect, test } from "vitest";
import { counting, js, openLive } from "./open.ts";

const form = (attributes = "", field = "") =>
  `<form id=f phx-change=check phx-submit=save phx-value-shop=north ${attributes}>` +
  `<label>A <input id=a name=u[a]></label><label>B <input id=b name=u[b] ${field}></label><button type=reset>Undo</button></form>`;

describe("each server gets what its own client sends", () => {
  test.for([
    ["1.2.10", { value: "u%5Ba%5D=x&u%5B_unused_b%5D=&u%5Bb%5D=", meta: { _target: "u[a]", shop: "north" } }],
    ["1.0.5", { value: "u%5Ba%5D=x&u%5B_unused_b%5D=&u%5Bb%5D=&_target=u%5Ba%5D&shop=north" }],
    ["0.20.17", { value: "u%5Ba%5D=x&u%5Bb%5D=&_target=u%5Ba%5D&shop=north" }],
  ] as const)("a change for %s", async ([version, expected]) => {
    const { session, events } = await openLive({ html: form(), version });
    await session.fillIn("A", "x");
    expect(events).toEqual([{ type: "form", event: "check", uploads: {}, ...expected }]);
  });

  test.for([
    ["1.2.10", form("phx-no-unused-field"), false],
    ["1.2.10", form("", "phx-no-unused-field"), false],
    ["1.1.33", form("phx-no-unused-field"), true],
  ] as const)("phx-no-unused-field on %s", async ([version, html, isMarked]) => {
    const { session, events } = await openLive({ html, version });
    await session.fillIn("A", "x");
    expect(events[0].value.includes("_unused_")).toBe(isMarked);
  });
});

test("a reset makes the fields unused again, and is a change", async () => {
  const { session, events } = await openLive({ html: form() });
  await session.fillIn("A", "x").clickButton("Undo");
  expect(events[1]).toMatchObject({
    value: "u%5B_unused_a%5D=&u%5Ba%5D=&u%5B_unused_b%5D=&u%5Bb%5D=",
    meta: { _target: "undefined" },
  });
});

test("updateForm sends one change, in which all that it set is used", async () => {
  const { session, events } = await openLive({ html: form() });
  await session.updateForm("#f", { u: { a: "1", b: "2" } }, { target: "u[a]" });
  expect(events).toMatchObject([{ value: "u%5Ba%5D=1&u%5Bb%5D=2", meta: { _target: "u[a]" } }]);
});

test("a change held until blur goes out before the submit", async () => {
  const { session, events } = await openLive({
    html: '<form phx-change=check phx-submit=save><label>A <input name=a phx-debounce="blur"></label></form>',
  });
  await session.fillIn("A", "x");
  expect(events).toEqual([]);
  await session.submit();
  expect(events.map(({ event }) => event)).toEqual(["check", "save"]);
});

test("phx-change on a field outside a form sends nothing, as in a browser", async () => {
  const { session, events } = await openLive({ html: "<label>A <input name=a phx-change=check></label>" });
  await session.fillIn("A", "x").assertHas("input", { value: "x" });
  expect(events).toEqual([]);
});

test("a list item sends the value 0 that its DOM property has", async () => {
  const { session, events } = await openLive({ html: "<ul><li phx-click=pick phx-value-id=3>Pick</li></ul>" });
  await session.click("li");
  expect(events[0].value).toEqual({ id: "3", value: 0 });
});

test("a password typed before phx-trigger-action is posted, although the server never renders it", async () => {
  let body = "";
  const { session } = await openLive({
    rendered: {
      s: [
        "<form id=f method=post action=/in phx-submit=check",
        "><label>Password <input type=password name=p></label><button>In</button></form>",
      ],
      0: "",
    },
    onEvent: () => ({ 0: " phx-trigger-action" }),
    http: async (request, response) => {
      body = (await request.toArray()).join("");
      response.end("In");
    },
  });
  await session.fillIn("Password", "mellon").clickButton("In").assertPath("/in");
  expect(body).toBe("p=mellon");
});

describe("JS commands", () => {
  const button = (...commands: [string, object][]) =>
    `<button phx-click=${js(...commands)}>Run</button><button phx-click=bump>Bump</button>`;

  test("inner reaches only below the element", async () => {
    const { session } = await openLive({
      html: `<div id=d phx-click=${js(["add_class", { names: ["on"], to: { inner: "b" } }])}><b id=in>x</b></div><b>y</b>`,
    });
    await session.click("#d").assertHas(".on", { count: 1 }).assertHas("#in.on");
  });

  test("a transition leaves only its ending classes", async () => {
    const { session } = await openLive({
      html: `${button(["transition", { to: "p", transition: [["run"], ["from"], ["to"]] }])}<p class=box></p>`,
    });
    await session.clickButton("Run").assertHas("p[class='box to']");
  });

  test("ignore_attrs keeps what the visitor opened, which a patch otherwise closes", async () => {
    const details = (id: string, extra = "") => `<details id=${id} ${extra}><summary>${id}</summary></details>`;
    const { session } = await openLive(
      counting(
        button() + details("kept", `phx-mounted=${js(["ignore_attrs", { attrs: ["open"] }])}`) + details("reset"),
      ),
    );
    await session.click("summary", "kept").click("summary", "reset").assertHas("details[open]", { count: 2 });
    await session.clickButton("Bump").assertHas("#kept[open]").refuteHas("#reset[open]");
  });

  test("show beats the hidden attribute, also after a patch", async () => {
    const { session } = await openLive(counting(`${button(["show", { to: "p" }])}<p hidden>Secret</p>`));
    await session.refuteText("Secret").clickButton("Run").clickButton("Bump").assertText("Secret");
  });

  test("what has the class hidden starts hidden: toggle shows it, and until then it hears no click-away", async () => {
    const { session, events } = await openLive({
      html: `${button(["toggle", { to: "nav" }])}<nav class=hidden phx-click-away=away>Menu</nav>`,
    });
    await session.clickButton("Run").assertText("Menu").clickButton("Bump");
    expect(events.map(({ event }) => event)).toEqual(["away", "bump"]);
  });

  test("dispatch clicks and submits", async () => {
    const html = `${button(["dispatch", { event: "click", to: "[name=c]" }], ["dispatch", { event: "submit", to: "form" }])}<form phx-submit=save><input type=checkbox name=c></form>`;
    const { session, events } = await openLive({ html });
    await session.clickButton("Run");
    expect(events).toMatchObject([{ event: "save", value: "c=on" }]);
  });

  test("the focus is pushed, moved and popped", async () => {
    const html = `${button(["push_focus", {}], ["focus_first", { to: "div" }])}<div><input id=first phx-keydown=${js(["pop_focus", {}])}></div>`;
    const { session } = await openLive({ html });
    await session.clickButton("Run").assertHas("#first:focus").press("Escape").assertHas("button:focus", "Run");
  });

  test("a broken binding fails its step, and the page stays usable", async () => {
    const { session } = await openLive({ html: button(["exec", { attr: "data-run" }]) });
    await expect(session.clickButton("Run")).rejects.toThrow(
      'JS.exec found no commands in the attribute "data-run" of <button>',
    );
    await session.clickButton("Bump");
  });
});

describe("unwrap", () => {
  const rendered = { s: ["", ""], 0: 1, c: { 1: { s: ["<p id=card>Card</p>"], r: 1 } } };

  test("pushEvent gives the reply, and events holds what the server pushed", async () => {
    const { session, events } = await openLive({
      rendered,
      onEvent: ({ value }) => ({ r: { twice: value.n * 2 }, e: [["ping", { ok: true }]] }),
    });
    await session.unwrap(async (live) => {
      if (live.kind !== "live") throw new Error("not live");
      expect(await live.pushEvent("double", { n: 21 }, { target: "#card" })).toEqual({ twice: 42 });
      expect(live.events).toEqual([{ event: "ping", payload: { ok: true } }]);
    });
    expect(events).toEqual([{ type: "hook", event: "double", value: { n: 21 }, cid: 1 }]);
  });

  test("a redirect that results is followed, awaited or not", async () => {
    const { session } = await openLive({
      onMessage: ({ event, reply }) => event === "event" && !reply({ redirect: { to: "/done" } }),
      http: (_request, response) => response.end("Done"),
    });
    await session.unwrap((live) => void (live.kind === "live" && live.pushEvent("leave"))).assertPath("/done");
  });

  test("a target that matches nothing is an error", async () => {
    const { session } = await openLive({ rendered });
    await expect(
      session.unwrap((live) => live.kind === "live" && live.pushEvent("x", {}, { target: "#nope" })),
    ).rejects.toThrow('nothing matches the target "#nope"');
  });
});
