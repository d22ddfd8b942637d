import { visit } from "passerby";
import { describe, expect, test } from "vitest";
import { pageApp } from "../helpers/serve.ts";

const app = pageApp('<form><input aria-label="Name" name="n"><button>Save</button></form>');

const expectTypeError = (step: string, args: unknown[], words: string) =>
  expect(visit(app, "/")[step](...args)).rejects.toMatchObject({
    name: "TypeError",
    message: expect.stringContaining(words),
  });

/** Each step, with the arguments that come before its options. */
const CALLS = {
  visit: ["/"],
  reloadPage: [],
  goBack: [],
  goForward: [],
  clickLink: ["a"],
  clickButton: ["a"],
  click: ["a", "b"],
  fillIn: ["a", "b"],
  clear: ["a"],
  select: ["a", "b"],
  unselect: ["a", "b"],
  check: ["a"],
  uncheck: ["a"],
  choose: ["a"],
  upload: ["a", { name: "a", content: "" }],
  submit: [],
  press: ["a"],
  updateForm: ["form", {}],
  submitForm: ["form", {}],
  openBrowser: [],
  assertHas: ["a", "b"],
  refuteHas: ["a", "b"],
  assertText: ["a"],
  refuteText: ["a"],
  assertPath: ["/"],
  refutePath: ["/a"],
  assertStatus: [200],
  assertDownload: ["a"],
  within: ["form", () => {}],
  unwrap: [() => {}],
};

describe.each(Object.entries(CALLS))("%s", (step, args) => {
  test("refuses an unknown option", () => expectTypeError(step, [...args, { exactt: true }], `${step}()`));

  if (args.length > 0) test("refuses to go without arguments", () => expectTypeError(step, [], "not undefined"));
});

test.each([
  ["refuteHas", ["p", { txet: "a" }], 'Did you mean "text"?'],
  ["refuteHas", ["p", { count: "2" }], "a whole number"],
  ["refuteHas", ["p", { count: 1.5 }], "a whole number"],
  ["refuteHas", ["p", { at: 0 }], "from 1"],
  ["refuteHas", ["p", { visible: "yes" }], '"any"'],
  ["refuteHas", ["p", { checked: "true" }], "true or false"],
  ["refuteHas", ["p", { minimum: 3, maximum: 2 }], "above the maximum"],
  ["refuteHas", ["p", { value: "a", checked: true }], "only one of"],
  ["refuteHas", ["p", "a", { selected: "b" }], "only one of"],
  ["refuteHas", ["p", "a", { text: "b" }], "text twice"],
  ["refuteHas", ["p", null], "not null"],
  ["refuteHas", ["p", ["a"]], "not an array"],
  ["refuteHas", ["p", Number.NaN], "not NaN"],
  ["refuteHas", ["p", Promise.resolve("a")], "is an await missing?"],
  ["refuteHas", ["p", { count: 1 }, { exact: true }], "more arguments"],
  ["refuteHas", [/p/], "a CSS selector or a query"],
  ["assertHas", ["form", ""], "blank"],
  ["assertHas", ["input", { label: " " }], "blank"],
  ["assertText", [""], "blank"],
  ["clickButton", [" "], "blank"],
  ["click", ["button", ""], "blank"],
  ["within", ["form", "", () => {}], "blank"],
  ["within", ["form", { text: "a" }, () => {}], "The text of within()"],
  ["within", ["form"], "a function"],
  ["pipe", ["signIn"], "a function"],
  ["refutePath", ["/", { queryParams: { page: undefined } }], "queryParams"],
  ["refutePath", ["/", { queryParams: { page: /1/ } }], "queryParams"],
  ["refutePath", ["/", { queryParams: "page=1" }], "queryParams"],
  ["assertStatus", ["200"], "a status code"],
  ["fillIn", ["Name"], "The value to fill in"],
  ["fillIn", ["Name", true], "a string or a number"],
  ["select", ["Name", null], "an option's text"],
  ["updateForm", ["form", { n: null }], 'The value of "n"'],
  ["updateForm", ["form", {}, { hidden: { id: undefined } }], "hidden"],
  ["updateForm", ["form", {}, { target: [] }], "target"],
])("%s with %o is a TypeError", expectTypeError);

const BROKEN = [
  "",
  " ",
  "a >",
  "> a",
  "a > > b",
  "a,",
  ",a",
  "a[",
  "a[b=",
  "#",
  ".",
  "a..b",
  "<a>",
  "a:nope",
  "a:not()",
  "a:not(b >)",
  "a::before",
  "li:nth-child(x)",
  "//a",
  "a{}",
  "a)",
  "text=Save",
  "div/span",
  "[id]a",
  "a. b",
  "1",
  "a!",
  "Saved!",
];

describe.each(BROKEN)("the selector %j", (selector) => {
  test("is a TypeError wherever one is taken", async () => {
    const calls: [string, ...unknown[]][] = [
      ["refuteHas", selector],
      ["assertHas", selector],
      ["click", selector],
      ["within", selector, () => {}],
      ["submitForm", selector],
      ["fillIn", "Missing", "a", { selector }],
      ["press", "a", { selector }],
    ];
    for (const [step, ...args] of calls) await expectTypeError(step, args, "is not a valid CSS selector");
  });
});
