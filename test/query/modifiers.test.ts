import {
  attribute,
  button,
  checkbox,
  css,
  data,
  fileField,
  link,
  option,
  radioButton,
  role,
  select,
  text,
  textField,
  value,
  xpath,
} from "passerby/query";
import { describe, expect, test } from "vitest";
import { complaint, ids, open } from "./support.ts";

const LIST = `<ul><li id=a>one<li id=h hidden>one<li id=b>two<li id=c>one more</ul>`;
const item = css("li");

const holds = (chain) =>
  chain.then(
    () => true,
    (error) => (error.name === "AssertionError" ? false : Promise.reject(error)),
  );

test("a query is frozen, and a modifier gives a new one", () => {
  expect(Object.isFrozen(item)).toBe(true);
  expect(String(item.count(2))).toBe('css("li").count(2)');
  expect(String(item)).toBe('css("li")');
});

test("visible keeps the visible, the hidden or both", () => {
  expect(ids(LIST, item)).toEqual(["a", "b", "c"]);
  expect(ids(LIST, item.visible(false))).toEqual(["h"]);
  expect(ids(LIST, item.visible("any"))).toEqual(["a", "h", "b", "c"]);
});

test("text filters, whatever the visibility", () => {
  expect(ids(LIST, item.text("one"))).toEqual(["a", "c"]);
  expect(ids(LIST, item.text("one").exact())).toEqual(["a"]);
  expect(ids(LIST, item.text(/^o/).visible(false))).toEqual(["h"]);
});

test("selected reads the current state", async () => {
  const session = await open(`<input id=a type=checkbox aria-label=A checked><input id=b type=radio aria-label=B>
    <select aria-label=S><option id=x>X<option id=y>Y</select>`);
  const chosen = css("input, option").selected(true);
  expect(ids(session, chosen)).toEqual(["a", "x"]);
  await session.uncheck("A").choose("B").select("S", "Y");
  expect(ids(session, chosen)).toEqual(["b", "y"]);
  expect(ids(session, chosen.selected(false))).toEqual(["a", "x"]);
  expect(ids(session, chosen.selected("any"))).toEqual(["a", "b", "x", "y"]);
});

test.each([
  [item, false, false],
  [item.text("two"), true, false],
  [item.text("one"), true, false],
  [item.text("o"), false, false],
  [item.text("none"), false, true],
  [item.count(3), true, false],
  [item.count(2), false, true],
  [item.count("any"), true, false],
  [css("p").count(0), true, false],
  [css("p").count("any"), false, true],
  [item.minimum(3), true, false],
  [item.minimum(4), false, true],
  [item.maximum(3), true, false],
  [item.maximum(2), false, true],
  [item.maximum(2).count(3), true, false],
  [item.at(3), true, false],
  [item.at(4), false, true],
  [item.at(1).count(2), false, true],
])("%s: assertHas holds %s, refuteHas holds %s", async (query, asserted, refuted) => {
  const session = await open(LIST);
  expect([await holds(session.assertHas(query)), await holds(session.refuteHas(query))]).toEqual([asserted, refuted]);
});

test("the order is fixed, whatever the order of the calls", () => {
  expect(ids(LIST, item.at(2).text("one"))).toEqual(["c"]);
  expect(ids(LIST, item.at(2).text("one").visible("any"))).toEqual(["h"]);
  expect(ids(LIST, css("li", { at: 2, text: "one" }))).toEqual(["c"]);
});

test("an option of the step overrides the query's", async () => {
  await open(LIST)
    .assertHas(item.count(9), { count: 3 })
    .assertHas(item.count(9), { minimum: 2 })
    .assertHas(item, { visible: "any", count: 4 })
    .assertHas(item.text("none"), "two")
    .assertHas(item.at(9), { at: 1 });
});

test.each([
  () => item.at(0),
  () => item.count(-1),
  () => item.count(1.5),
  () => item.minimum(3).maximum(2),
  () => css("li", { minimum: 3, maximum: 2 }),
  () => item.visible("yes"),
  () => item.text(undefined),
  () => item.has("a >"),
  () => item.nestedUnder({}),
])("wrong modifier %# is a TypeError", (call) => {
  expect(call).toThrow(TypeError);
});

describe("has and nestedUnder", () => {
  const html = `<table id=t><tr id=s><td>Sam<td><button id=ds>Delete</button><i></i><i></i>
    <tr id=w><td>Samwise<td><button id=dw>Delete</button><i hidden></i>
    <tr id=f><td>Frodo<td><button id=df hidden>Delete</button></table><button id=out>Delete</button>`;
  const row = css("tr");

  test("has keeps those that contain a match", () => {
    expect(ids(html, row.has(button("Delete")))).toEqual(["s", "w"]);
    expect(ids(html, row.has("button"))).toEqual(["s", "w", "f"]);
    expect(ids(html, row.has(css("i")))).toEqual(["s"]);
    expect(ids(html, row.has(button("Delete").count(0)))).toEqual(["f"]);
    expect(ids(html, row.has("i").has(text("wise")))).toEqual(["w"]);
  });

  test("the Delete button in Sam's row is one expression, though Samwise is there too", () => {
    expect(ids(html, button("Delete").nestedUnder(row.has(text("Sam"))))).toEqual(["ds"]);
    expect(ids(html, button("Delete").nestedUnder(row.has(text("Frodo"))))).toEqual([]);
  });

  test("a parent must meet its own count, and a string means one", async () => {
    const session = await open(html);
    await session.assertHas(button("Delete").nestedUnder(row.count(3)).count(2));
    for (const parent of [row, "tr", row.count(2), "#none"]) {
      const query = button("Nothing").nestedUnder(parent);
      expect(await complaint(session.refuteHas(query))).toMatch(/^AssertionError: Expected the parent /);
      expect(await complaint(session.click(query))).toMatch(/^ElementError: Expected the parent /);
    }
  });

  test("matches under parents that nest are unique and in document order", () => {
    const nested = "<div><p id=a></p><div><p id=b></p></div><p id=c></p></div>";
    expect(ids(nested, css("p").nestedUnder(css("div").count(2)))).toEqual(["a", "b", "c"]);
  });

  test("a second parent goes outside the first, and later modifiers apply to the child", () => {
    const nested = "<main><ul><li id=a><li id=b></ul></main><ul><li id=c></ul>";
    expect(ids(nested, item.nestedUnder("ul").nestedUnder("main").at(2))).toEqual(["b"]);
  });
});

test.each([
  [button("Save").nestedUnder(css("form")).at(2), 'button("Save").at(2).nestedUnder(css("form"))'],
  [css("p", { visible: true, count: 1, selected: "any", exact: false }), 'css("p")'],
  [
    css({ testRole: "x" }).visible("any").minimum(1).maximum(2),
    `css("[test-role='x']").visible("any").minimum(1).maximum(2)`,
  ],
  [role("row", /a/i, { exact: true }).has(text('"')), 'role("row", /a/i, { exact: true }).has(text("\\""))'],
  [data("id", 7).selected(true).text("a"), 'data("id", "7").text("a").selected(true)'],
])("toString gives the call: %s", (query, written) => {
  expect(String(query)).toBe(written);
});

describe("compile", () => {
  test("gives the finder alone", () => {
    expect(css("p").at(2).nestedUnder("div").compile()).toEqual({ kind: "css", selector: "p" });
    expect(xpath("//p").text("a").compile()).toEqual({ kind: "xpath", selector: "//p" });
    expect(data("id", "it's").compile()).toEqual({ kind: "css", selector: "[data-id='it\\'s']" });
  });

  const said = `it's "a"`;
  const html = `<a id=l href>${said}</a><button id=b>${said}</button><label for=t>${said}</label><input id=t value=v>
    <label>${said}<input id=c type=checkbox></label><label>${said}<input id=r type=radio></label>
    <label>${said}<input id=f type=file></label><label>${said}<select id=s><option id=o>${said}</select></label>`;

  test.each([
    ...[link, button, textField, checkbox, radioButton, fileField, select, option].map((finder) => finder(said)),
    link(/a/),
    button(said, { exact: true }),
    text(said).nestedUnder("select"),
    role("button", said),
    value("v"),
    attribute("id", "t"),
  ])("gives a selector that finds what %s does in plain markup", (query) => {
    const { kind, selector } = query.compile();
    expect(ids(html, query)).toHaveLength(1);
    expect(ids(html, { css, xpath }[kind](selector))).toContain(ids(html, query)[0]);
  });
});
