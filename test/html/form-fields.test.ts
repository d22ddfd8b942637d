import { findOne, formFields } from "passerby/html";
import { expect, test } from "vitest";
import { open } from "../query/support.ts";

const box = (name, value, rest = "") => `<input type=checkbox name="${name}" value="${value}" ${rest}>`;
const input = (name, value, rest = "") => `<input name="${name}" value="${value}" ${rest}>`;
const hidden = (name, value) => input(name, value, "type=hidden");

test.for([
  ["an input gives its value, disabled too", input("a", " 1 ", "disabled") + input("b", ""), { a: " 1 ", b: "" }],
  ["without a name or value it is absent", "<input name=a><input value=1><button name=b value=1></button>", {}],
  ["a textarea gives its trimmed text", "<textarea name=a>\n x\n y </textarea>", { a: "x\n y" }],
  ["a select gives its selected value", "<select name=a><option>x<option value=2 selected>y</select>", { a: "2" }],
  ["or else its text", "<select name=a><option selected> y </select>", { a: "y" }],
  ["or nothing", "<select name=a><option>x</select>", { a: "" }],
  [
    "a multiple select gives an array",
    "<select name=a multiple><option selected>x<option>y<option selected>z</select><select name='b[]' multiple></select>",
    { a: ["x", "z"], b: [] },
  ],
  [
    "true and false become booleans",
    input("a", "true") + input("b", "false") + input("c", "True"),
    { a: true, b: false, c: "True" },
  ],
  [
    "radios give the last checked",
    [1, 2].map((n) => input("a", n, "type=radio checked")).join("") + input("a", 3, "type=radio"),
    { a: "2" },
  ],
  ["or null", input("a", 1, "type=radio") + box("b", 1), { a: null, b: null }],
  ["so do checkboxes", box("a", 1, "checked") + box("a", 2, "checked") + box("a", 3), { a: "2" }],
  ["a checked box without a value is on", "<input type=checkbox name=a checked>", { a: "on" }],
  [
    "x[] is an array, maybe empty",
    box("a[]", 1, "checked") + box("a[]", 2) + box("a[]", 3, "checked") + box("b[]", 1),
    { a: ["1", "3"], b: [] },
  ],
  ["also of other inputs", input("a[]", 1) + input("a[]", "") + hidden("b[]", ""), { a: ["1", ""], b: [""] }],
  [
    "a blank hidden twin is no item",
    hidden("a[]", "") + box("a[]", 1, "checked") + hidden("b", "") + box("b[]", 1),
    { a: ["1"], b: [] },
  ],
  ["the later name wins", input("a", 1) + input("a", 2), { a: "2" }],
  ["unless it is blank", `${input("a", 1)}${input("a", " ")}<input name=a>`, { a: "1" }],
  ["a hidden twin stands in for an unchecked box", hidden("a", "false") + box("a", "true"), { a: false }],
  [
    "a checked box beats it, before or after",
    hidden("a", 0) + box("a", 1, "checked") + box("b", 1, "checked") + hidden("b", 0),
    { a: "1", b: "1" },
  ],
  [
    "names nest and are kept",
    input("myUser[a-b][c][0]", 1) + input("myUser[d][]", 2),
    { myUser: { "a-b": { c: { 0: "1" } }, d: ["2"] } },
  ],
  [
    "a repeat under [] begins the next item",
    [1, 2].map((n) => input("a[][n]", n) + hidden("a[][on]", 0) + box("a[][on]", 1, n > 1 ? "checked" : "")).join(""),
    {
      a: [
        { n: "1", on: "0" },
        { n: "2", on: "1" },
      ],
    },
  ],
  ["a name with stray brackets is one key", input("a[b", 1) + input("[c]", 2), { "a[b": "1", "[c]": "2" }],
  ["nesting replaces an earlier value", input("a", 1) + input("a[b]", 2), { a: { b: "2" } }],
])("%s", ([, html, expected]) => {
  expect(formFields(html)).toStrictEqual(expected);
});

test("a name such as __proto__ is an ordinary key", () => {
  const fields = formFields(input("__proto__[x]", 1) + input("constructor[prototype][x]", 2));
  expect(JSON.stringify(fields)).toBe('{"__proto__":{"x":"1"},"constructor":{"prototype":{"x":"2"}}}');
  expect({}.x).toBeUndefined();
});

test("a session, and a node of one, give current values", async () => {
  const session =
    await open(`<form><input name=a aria-label=A><input name=untouched><textarea name=b aria-label=B>old</textarea>
    <select name=c aria-label=C><option selected>x<option>y</select><select name=d><option>first</select>${box("e", 1, "aria-label=E checked")}</form>`)
      .fillIn("A", "typed")
      .fillIn("B", " new ")
      .select("C", "y")
      .uncheck("E");
  const expected = { a: "typed", b: "new", c: "y", d: "first", e: null };
  expect(formFields(session)).toStrictEqual(expected);
  expect(formFields(findOne(session, "form"))).toStrictEqual(expected);
});
