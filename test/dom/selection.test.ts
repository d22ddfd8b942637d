import fc from "fast-check";
import { expect, test } from "vitest";
import { createElement } from "../../src/dom/create.ts";
import { insert, remove, setAttribute, setChildren } from "../../src/dom/mutate.ts";
import { parseDocument } from "../../src/dom/parse.ts";
import { childrenWithShadow } from "../../src/dom/shadow.ts";
import { contains, descendants, descendantsWhere } from "../../src/dom/walk.ts";

const walk = (parent) =>
  childrenWithShadow(parent)
    .filter(({ attribs }) => attribs)
    .flatMap((child) => [child, ...walk(child)]);
const isOn = ({ attribs }) => attribs.on !== undefined;

test("a document's kept lists equal a fresh walk after any changes", () => {
  const change = fc.tuple(
    fc.constantFrom("add", "move", "remove", "flip", "reverse", "fill", "flood"),
    fc.nat(),
    fc.nat(),
    fc.boolean(),
  );
  fc.assert(
    fc.property(fc.array(change, { maxLength: 40, size: "max" }), (changes) => {
      const document = parseDocument(
        "<ul on><li><b on></b></li><li on></li></ul><p><i on></i><template shadowrootmode=open><u on></u><u><s on></s></u></template><i></i></p>",
      );
      const known = walk(document);
      const make = () => known[known.push(createElement("span", known.length % 2 ? { on: "" } : {})) - 1];
      const positions = (elements) => elements.map((element) => known.indexOf(element));
      for (const [kind, first, second, reads] of changes) {
        const [one, other] = [known[first % known.length], known[second % known.length]];
        if (kind === "add") insert(one, make(), one.children[second % 3]);
        if (kind === "move" && !contains(one, other)) insert(other, one);
        if (kind === "remove") remove(one);
        if (kind === "flip") setAttribute(one, "on", isOn(one) ? undefined : "");
        if (kind === "reverse") setChildren(one, one.children.toReversed());
        if (kind === "fill") setChildren(one, [make(), make()]);
        // More than is mended one by one.
        if (kind === "flood") for (let count = second % 150; count > 0; count--) insert(one, make());
        if (!reads) continue;
        expect(positions(descendants(document))).toEqual(positions(walk(document)));
        expect(positions(descendantsWhere(document, isOn))).toEqual(positions(walk(document).filter(isOn)));
      }
    }),
    { seed: 20261218, numRuns: 500 },
  );
});
