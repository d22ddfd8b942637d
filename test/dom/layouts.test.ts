import fc from "fast-check";
import { expect, test } from "vitest";
import { abridge } from "../../src/dom/abridge.ts";
import { knownLayout } from "../../src/dom/layouts.ts";
import { setAttribute } from "../../src/dom/mutate.ts";
import { isQuirks, shadowRootOf } from "../../src/dom/nodes.ts";
import { parseDocument } from "../../src/dom/parse.ts";
import { innerHtml } from "../../src/dom/serialize.ts";
import { descendants } from "../../src/dom/walk.ts";
import { formOwner } from "../../src/forms/owner.ts";
import { checkedness } from "../../src/forms/state.ts";

/** All that the parser decides. */
function read(markup: string) {
  const document = parseDocument(markup);
  const elements = descendants(document);
  return {
    markup: innerHtml(document).replace("\u0080", ""),
    isQuirks: isQuirks(document),
    states: elements.map((each) => [
      each.namespace,
      checkedness(each),
      elements.indexOf(formOwner(each)),
      Boolean(shadowRootOf(each)),
    ]),
  };
}

test("pages of one layout are each parsed as they would be alone", () => {
  const piece = fc.constantFrom(
    ..."p b b b a table tr td form template svg math annotation-xml head body pre select option script div"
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
        expect(read(markup)).toEqual(read(markup.replace('"x"', '"x\u0080"')));
      }
    }),
    { seed: 20261219, numRuns: 1000 * Number(process.env.TIMES ?? 1) },
  );
});

test("a page that comes again with other values has a layout, and shares no node with the others", () => {
  const page = (name: string) =>
    `<!doctype html><form action="/users/${name}">\n  <p>\n    Hello, ${name}\n  </p><svg><g /></svg></form>`;
  const [first, second] = ["Frodo", "Sam"].map((name) => parseDocument(page(name)));
  for (const element of [...descendants(first), ...descendants(second)]) setAttribute(element, "hidden", "");

  expect(knownLayout(abridge(page("Merry")).markup, () => expect.unreachable())).toBeDefined();
  expect(innerHtml(parseDocument(page("Merry")))).toBe(
    '<!DOCTYPE html><html><head></head><body><form action="/users/Merry">\n  <p>\n    Hello, Merry\n  </p><svg><g></g></svg></form></body></html>',
  );
});

test("a lower limit on depth holds for a page whose layout is known", () => {
  const markup = `${"<div>".repeat(30)}Deep<br>`;
  for (let count = 0; count < 3; count++) parseDocument(markup);
  expect(() => parseDocument(markup, 20)).toThrow("limits.depth");
});
