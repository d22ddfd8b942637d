import fc from "fast-check";
import { parse, serialize } from "parse5";
import { expect, test } from "vitest";
import { parseDocument } from "../../src/dom/parse.ts";
import { innerHtml } from "../../src/dom/serialize.ts";

test("abridging long attribute values changes no tree, wherever they stand", () => {
  const long = "flex items-center -- gap-2\nrounded/md é";
  const tags = "p b a table td script textarea noscript template svg body frameset form".split(" ");
  const piece = fc.constantFrom(
    ...tags.flatMap((tag) => [`<${tag} class="${long}">`, `<${tag} `, `</${tag}>`]),
    ...[
      `="${long}"`,
      `class="${long}"`,
      "x=",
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
      expect(innerHtml(parseDocument(markup))).toBe(serialize(parse(markup)));
    }),
    { seed: 20261218, numRuns: 3000 * Number(process.env.TIMES ?? 1) },
  );
});
