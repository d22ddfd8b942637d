import fc from "fast-check";
import { parse, serialize } from "parse5";
import { expect, test } from "vitest";
import { parseDocument } from "../../src/dom/parse.ts";
import { innerHtml } from "../../src/dom/serialize.ts";

test("abridging attribute values and texts changes no tree, wherever they stand", () => {
  const long = "flex items-center -- gap-2\nrounded/md é";
  const tags =
    "p b a table td script textarea noscript template svg body frameset form tr colgroup pre title head html math".split(
      " ",
    );
  const piece = fc.constantFrom(
    ...tags.flatMap((tag) => [`<${tag} class="${long}">`, `<${tag} `, `</${tag}>`]),
    ...[
      `="${long}"`,
      `class="${long}"`,
      "x=",
      "two words ",
      `it's "so" --`,
      "<",
      '<input type="hidden">',
      "\n",
      '"',
      "'",
      ">",
      " ",
      "<!--",
      "-->",
      "<![CDATA[",
      "]]>",
      "<!doctype ",
      "&#128;0",
      "&amp",
    ],
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 14, size: "max" }), (pieces) => {
      const markup = pieces.join("");
      // table-forms.test.ts has the empty forms that Chromium keeps.
      const lessThose = (text: string) =>
        markup.includes("<template") ? text.replace(/<form[^>]*><\/form>/g, "") : text;
      expect(lessThose(innerHtml(parseDocument(markup)))).toBe(lessThose(serialize(parse(markup))));
    }),
    { seed: 20261218, numRuns: 3000 * Number(process.env.TIMES ?? 1) },
  );
});

test.for([
  ["an attribute", '<p title="\u00800" class="a value that is long enough to be abridged">'],
  ["a text", '<p>\u00800</p><script>x="a value that is long enough to be abridged"</script>'],
])("the mark of an abridged value is kept where the page has one, in %s", ([, markup]) => {
  expect(innerHtml(parseDocument(markup))).toBe(serialize(parse(markup)));
});
