import fc from "fast-check";
import { parse, serialize } from "parse5";
import { expect, test } from "vitest";
import { parseDocument, parseFragment } from "../../src/dom/parse.ts";
import { innerHtml } from "../../src/dom/serialize.ts";

const ROW = '<tr><form id="f" action="/users/1?a>b"></form><td><input form="f"></td></tr>';

test.for([
  ["is kept, with its attributes", ROW, ROW.replace("a>b", "a&gt;b")],
  ["stays empty", "<tr><FORM><td>a</td></form></tr>", "<tr><form></form><td>a</td></tr>"],
  [
    "is kept beside one that ends a paragraph",
    "<tr><form><td><p>a<form>b",
    "<tr><form></form><td><p>a</p><form>b</form></td></tr>",
  ],
])("in a template, a form between a table's parts %s", ([, markup, parsed]) => {
  // The third time, a layout would be filled.
  for (let count = 0; count < 3; count++)
    expect(innerHtml(parseFragment(`<template>${markup}</template>`))).toBe(`<template>${parsed}</template>`);
});

test("a script that spells a form's tag keeps its text", () => {
  const markup = '<template><tr></tr></template><script>"<form>"</script>';
  expect(innerHtml(parseFragment(markup))).toBe(markup);
});

test("all else is parsed as the standard has it", () => {
  const piece = fc.constantFrom(
    ..."template template table tr td p b svg pre textarea".split(" ").flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
    ...["<form>", "<form/>", "<form ", "<form a='", "</form>", "text", "\n", "<!--", "-->"],
  );
  const withoutEmptyForms = (markup: string) => markup.replace(/<form(?:[^">]|"[^"]*")*><\/form>/g, "");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 14, size: "max" }), (pieces) => {
      const markup = `<template>${pieces.join("")}`;
      expect(withoutEmptyForms(innerHtml(parseDocument(markup)))).toBe(withoutEmptyForms(serialize(parse(markup))));
    }),
    { seed: 20261220, numRuns: 3000 * Number(process.env.TIMES ?? 1) },
  );
});
