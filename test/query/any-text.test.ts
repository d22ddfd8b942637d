import fc from "fast-check";
import { attr, findOne } from "passerby/html";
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
import { expect, test } from "vitest";
import { ids, open } from "./support.ts";

const PIECES = [
  ..."'\"`\\[](){}<>&;:,.*#$|/=~^%+?-_ \n\t\u00a0",
  "\\'",
  "\\31 ",
  "']",
  "&amp;",
  "/*",
  "*/",
  "é",
  "e\u0301",
  "日本語",
  "עברית",
  "Ж",
  "🙂",
  "a",
  "0",
];

const anyText = fc
  .array(
    fc.oneof(
      { weight: 4, arbitrary: fc.constantFrom(...PIECES) },
      fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 }),
    ),
    { minLength: 1, maxLength: 8 },
  )
  .map((pieces) => pieces.join(""))
  .filter((each) => each.trim() !== "");

const escaped = (raw) => raw.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The element with the id "hit" has the text, and a decoy has a longer one. */
const withDecoy = (markup, raw) => markup(escaped(`${raw} and more`), "miss") + markup(escaped(raw), "hit");

const labelled = (control) => (shown, id) =>
  `<label for=${id}>${shown}</label><${control} id=${id}></${control.split(" ")[0]}>`;

test.each([
  ["text", text, (shown, id) => `<p id=${id}>${shown}</p>`],
  ["link", link, (shown, id) => `<a id=${id} href>${shown}</a>`],
  ["button", button, (shown, id) => `<button id=${id}>${shown}</button>`],
  ["textField", textField, labelled("textarea")],
  ["checkbox", checkbox, labelled("input type=checkbox")],
  ["radioButton", radioButton, labelled("input type=radio")],
  ["select", select, labelled("select")],
  ["fileField", fileField, labelled("input type=file")],
  ["option", option, (shown, id) => `<select><option id=${id}>${shown}</select>`],
  ["role", (raw) => role("heading", raw), (shown, id) => `<h1 id=${id} aria-label="${shown}"></h1>`],
  ["the text modifier", (raw) => css("p").text(raw), (shown, id) => `<p id=${id}>${shown}</p>`],
  ["attribute", (raw) => attribute("title", raw), (shown, id) => `<p id=${id} title="${shown}"></p>`],
  ["data", (raw) => data("x", raw), (shown, id) => `<p id=${id} data-x="${shown}"></p>`],
  ["value", value, (shown, id) => `<input id=${id} value="${shown}">`],
  ["shorthand", (raw) => css({ testRole: raw }), (shown, id) => `<p id=${id} test-role="${shown}"></p>`],
  [
    "nested shorthand",
    (raw) => ["div", { p: { title: raw } }],
    (shown, id) => `<div><p id=${id} title="${shown}"></div>`,
  ],
])("any text works for %s", (_, selectorFor, markup) => {
  const findsIt = (raw) => {
    expect(attr(findOne(withDecoy(markup, raw), selectorFor(raw)), "id")).toBe("hit");
  };
  fc.assert(fc.property(anyText, findsIt), { seed: 4, numRuns: 200 });
});

test("any text compiles to a valid selector that holds it", () => {
  const compiles = (raw) => {
    const html = withDecoy((shown, id) => `<input id=${id} name="${shown}">`, raw);
    expect(ids(html, xpath(textField(raw).compile().selector))).toEqual(["hit"]);
    expect(ids(html, css(attribute("name", raw).compile().selector))).toEqual(["hit"]);
  };
  fc.assert(fc.property(anyText, compiles), { seed: 4, numRuns: 200 });
});

test("any text works as a label in steps, as a string and in a query", async () => {
  const fillsIn = async (raw) => {
    await using session = await open(withDecoy(labelled("textarea"), raw));
    await session
      .fillIn(raw, "1")
      .assertHas("#hit", { value: "1" })
      .fillIn(textField(raw), "2")
      .assertHas("#hit", { value: "2" });
  };
  await fc.assert(fc.asyncProperty(anyText, fillsIn), { seed: 4, numRuns: 50 });
});
