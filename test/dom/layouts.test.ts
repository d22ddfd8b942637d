import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { setAttribute } from "../../src/dom/mutate.ts";
import { isQuirks, shadowRootOf } from "../../src/dom/nodes.ts";
import { parseDocument, parseFragment, parseFromString, parseHtmlUnsafe } from "../../src/dom/parse.ts";
import { innerHtml } from "../../src/dom/serialize.ts";
import { treeAdapter } from "../../src/dom/tree-adapter.ts";
import { descendants } from "../../src/dom/walk.ts";
import { formOwner } from "../../src/forms/owner.ts";
import { checkedness } from "../../src/forms/state.ts";

/** All that the parser decides. */
function read(parse, markup: string) {
  const document = parse(markup);
  const elements = descendants(document);
  return {
    markup: innerHtml(document).replace("\u0080", ""),
    isQuirks: isQuirks(document),
    states: elements.map((each) => [
      each.namespace,
      checkedness(each),
      elements.indexOf(formOwner(each)),
      Boolean(shadowRootOf(each)),
      each.children.every(
        (child, at, all) =>
          child.parent === each && child.prev === (all[at - 1] ?? null) && child.next === (all[at + 1] ?? null),
      ),
    ]),
  };
}

const PARSERS = [
  { kind: "page", parse: parseDocument },
  { kind: "page for DOMParser", parse: parseFromString },
  { kind: "page for parseHTMLUnsafe", parse: parseHtmlUnsafe },
  { kind: "fragment", parse: parseFragment },
];

test.each(PARSERS)("a $kind of a known layout is parsed as it would be alone", ({ parse }) => {
  const piece = fc.constantFrom(
    ..."p b b b a table tr td form template svg math annotation-xml head body pre select option script div noscript"
      .split(" ")
      .flatMap((tag) => [`<${tag} id="@" encoding="@">`, `</${tag}>`]),
    '<b class="@"><b class="@"><b class="@">',
    '<input type="radio" name="@" checked>',
    '<input type="radio" name="@" form="@" checked>',
    '<details name="@" open>',
    '<template shadowrootmode="open">',
    "<!doctype html>",
    "<!-- <i>@</i> -->",
    "<meta>",
    "@",
    "\n @",
  );
  const values = fc.infiniteStream(fc.constantFrom("text/html", "another value"));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 14, size: "max" }), values, (pieces, stream) => {
      for (let page = 0; page < 4; page++) {
        const markup = `${pieces.join("").replaceAll("@", () => stream.next().value)}<br class="x">`;
        // A page that has the mark itself is parsed whole.
        expect(read(parse, markup)).toEqual(read(parse, markup.replace('"x"', '"x\u0080"')));
      }
    }),
    { seed: 20261219, numRuns: 1000 * Number(process.env.TIMES ?? 1) },
  );
});

test.each(PARSERS)("a $kind that comes again with other values is not parsed, and shares no node", ({ parse }) => {
  const form = (name: string) =>
    `<form action="/users/${name}">\n  <p>\n    Hello, ${name}\n  </p><!--note--><svg><g></g></svg></form>`;
  const created = vi.spyOn(treeAdapter, "createElement");
  const [first, second] = ["Frodo", "Sam"].map((name) => parse(form(name)));
  for (const element of [...descendants(first), ...descendants(second)]) setAttribute(element, "hidden", "");
  expect(created).toHaveBeenCalled();
  created.mockClear();

  expect(innerHtml(parse(form("Merry")))).toContain(form("Merry"));
  expect(created).not.toHaveBeenCalled();
  created.mockRestore();
});

test.each(PARSERS)("equal formatting elements of a $kind are opened again at most three times", ({ parse }) => {
  const markup = `<p>${'<b class="always the same">'.repeat(5)}<p>Text<br>`;
  for (let count = 0; count < 3; count++)
    expect(descendants(parse(markup)).filter(({ name }) => name === "b")).toHaveLength(5 + 3);
});

test.each(PARSERS)("a $kind that is as deep as the limit allows is filled from its layout", ({ parse }) => {
  const markup = `${"<div>".repeat(1990)}Deep<br>`;
  for (let count = 0; count < 3; count++) expect(descendants(parse(markup)).at(-1).name).toBe("br");
});

test.each(PARSERS)("a lower limit on depth holds for a $kind whose layout is known", ({ parse }) => {
  const markup = `${"<div>".repeat(30)}Deep<br>`;
  for (let count = 0; count < 3; count++) parse(markup);
  expect(() => parse(markup, 20)).toThrow("limits.depth");
});
