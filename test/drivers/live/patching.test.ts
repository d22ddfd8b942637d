import { describe, expect, test } from "vitest";
import { counting, js, openLive } from "./open.ts";

const bump = "<button phx-click=bump>Bump</button>";

test("a patch resets a field that the server never bound, but not the focused one", async () => {
  const { session, push } = await openLive(counting("<label>A <input id=a></label><label>B <input id=b></label>"));
  await session.fillIn("A", "one").fillIn("B", "two");
  push("diff", { 0: "9" });
  await session.assertHas("#count", "9").assertHas("#a", { value: "" }).assertHas("#b", { value: "two" });
});

describe("an untouched single-root node inside a comprehension", () => {
  const field = { s: ["<label>A <input id=a></label>"], r: 1 };
  test.for([
    ["is reset by the client of 1.0", { s: ["", ""], d: [[field]] }, ""],
    ["is skipped from 1.1", { s: ["", ""], k: { 0: { 0: field }, kc: 1 } }, "typed"],
  ] as const)("%s", async ([, rows, value]) => {
    const { session } = await openLive({
      rendered: { s: ["", bump, ""], 0: rows, 1: "0" },
      onEvent: () => ({ 1: "1" }),
    });
    await session.fillIn("A", "typed").clickButton("Bump").assertHas("#a", { value });
  });
});

test("an element with an id keeps its state when it moves to another parent", async () => {
  const card = `<p id=card phx-click=${js(["add_class", { names: ["picked"] }])}>Card</p>`;
  const { session } = await openLive({
    rendered: { s: ["<div id=a>", "</div><div id=b>", `</div>${bump}`], 0: "", 1: card },
    onEvent: () => ({ 0: `<section>${card}</section>`, 1: "" }),
  });
  await session.click("#card").clickButton("Bump").assertHas("#a #card.picked").refuteHas("#b p");
});

test("a component inside SVG is made of SVG elements", async () => {
  const { session } = await openLive({
    rendered: { s: ["<svg>", "</svg>"], 0: 1, c: { 1: { s: ["<g><circle/><rect/></g>"], r: 1 } } },
  });
  await session.assertHas("svg > g > circle + rect");
});

describe("streams", () => {
  const rows = (ids: string[], stream: unknown[]) => ({
    k: { ...ids.map((id) => ({ 0: id, 1: id })), kc: ids.length },
    stream,
  });
  const open = () =>
    openLive({
      html: "<ul id=list phx-update=stream></ul>",
      rendered: {
        s: ["<ul id=list phx-update=stream><li id=empty>none</li>", "</ul>"],
        0: { s: ['<li id="', '">', "</li>"], ...rows(["a"], ["0", [["a", -1, null, false]], []]) },
      },
    });

  test.for([
    [-1, "head a b foot"],
    [0, "b a head foot"],
  ] as const)("in a new container, rows inserted at %i stand as in the browser", async ([at, order]) => {
    const inserts = ["a", "b"].map((id) => [id, at, null, false]);
    const { session } = await openLive({
      rendered: {
        s: ["<ul id=list phx-update=stream><li id=head>head</li>", "<li id=foot>foot</li></ul>"],
        0: { s: ['<li id="', '">', "</li>"], ...rows(["a", "b"], ["0", inserts, []]) },
      },
    });
    await session.assertHas("#list", order, { exact: true });
  });

  test("update_only adds no row", async () => {
    const { session, push } = await open();
    push("diff", {
      0: rows(
        ["x", "b"],
        [
          "0",
          [
            ["x", -1, null, true],
            ["b", -1, null, false],
          ],
          [],
        ],
      ),
    });
    await session.assertHas("#list", "a b none", { exact: true });
  });

  test("a reset spares the children that are not the stream's", async () => {
    const { session, push } = await open();
    push("diff", { 0: rows([], ["0", [], [], true]) });
    await session.assertHas("#list", "none", { exact: true });
  });
});

test.for([
  ["append", "a b c"],
  ["prepend", "b c a"],
])('phx-update="%s" keeps the earlier children', async ([how, text]) => {
  const { session, push } = await openLive({
    rendered: { s: [`<div id=log phx-update=${how}>`, "</div>"], 0: "<p id=a>a</p>" },
  });
  push("diff", { 0: "<p id=b>b</p><p id=c>c</p>" });
  await session.assertHas("#log", text, { exact: true });
});

test("teleported content sends its events to the component of its portal", async () => {
  const portal =
    "<template id=t data-phx-portal=#far><div id=w><button phx-click=hit phx-target=#w>Hit</button></div></template>";
  const { session, events } = await openLive({
    outside: "<div id=far></div>",
    rendered: { s: ["", ""], 0: 4, c: { 4: { s: [`<section>${portal}</section>`], r: 1 } } },
  });
  await session.within("#far", (far) => far.clickButton("Hit"));
  expect(events).toMatchObject([{ event: "hit", cid: 4 }]);
});

test("keys such as __proto__ in a diff pollute nothing", async () => {
  const { session, messages, events } = await openLive({
    rendered: { s: ["<p phx-click=hit phx-value-__proto__=x>", "</p>"], 0: "Old" },
  });
  const evil = '"__proto__":{"polluted":true},"constructor":{"prototype":{"polluted":true}}';
  messages[0].socket.send(`[null,null,"lv:main","diff",{"0":"New",${evil},"c":{${evil}}}]`);
  await session.click("p", "New");
  expect(Object.entries(events[0].value)).toEqual([["__proto__", "x"]]);
  expect("polluted" in {}).toBe(false);
});

test("a view in a stream's row joins with the static token of the HTTP render", async () => {
  const row = (token: string) =>
    `<li id=a><div id=kid data-phx-parent-id=main data-phx-session=s data-phx-static="${token}"></div></li>`;
  const { messages } = await openLive({
    html: `<ul id=list phx-update=stream>${row("from-http")}</ul>`,
    rendered: {
      s: ["<ul id=list phx-update=stream>", "</ul>"],
      0: { s: [row("")], k: { 0: {}, kc: 1 }, stream: ["0", [["a", -1, null]], []] },
    },
    onMessage: ({ event, topic, reply }) =>
      event === "phx_join" && topic === "lv:kid" && !reply({ rendered: { s: ["Kid"] } }),
  });
  expect(messages.find(({ topic }) => topic === "lv:kid")?.payload.static).toBe("from-http");
});

test("a root of nothing but comments is printed without backtracking", async () => {
  const comments = "<!-- a -->".repeat(200);
  const { session } = await openLive({
    rendered: { s: ["", "", ""], 0: { s: [`${comments}Text`], r: 1 }, 1: { s: [`${comments}<p>Marked</p>`], r: 1 } },
  });
  await session.assertText("Text").assertHas("p[data-phx-id]", "Marked");
});

test.for([
  ["follows a server that echoes it", (typed: string) => typed, "Rohan"],
  ["stays when the server says something else", () => "Shire", "Bree"],
] as const)("the focused field's default %s", async ([, answer, afterReset]) => {
  const { session, events } = await openLive({
    rendered: {
      s: ['<form phx-change=c><input aria-label=T name=t value="', '"><button type=reset>Reset</button></form>'],
      0: "Bree",
    },
    onEvent: ({ value }) => ({ 0: answer(new URLSearchParams(value).get("t") as string) }),
  });
  await session.fillIn("T", "Rohan").clickButton("Reset");
  expect(events[1].value).toBe(`_unused_t=&t=${afterReset}`);
});

test("markup inside a select survives a diff", async () => {
  const { session, push } = await openLive({
    rendered: {
      s: ["<select aria-label=S><option>", "</option><option>Two</option></select><p>", "</p>"],
      0: "One",
      1: "",
    },
  });
  push("diff", { 0: "<b>First</b>" });
  await session.assertHas("option > b", "First");
  push("diff", { 1: "later" });
  await session
    .assertHas("p", "later")
    .assertHas("option > b")
    .select("S", "Two")
    .assertHas("select", { value: "Two" });
});
