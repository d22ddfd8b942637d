import { aString, checked } from "../errors/arguments.ts";
import { ElementError } from "../errors/errors.ts";
import { clip, lines, list, quote } from "../errors/wording.ts";
import { calledAs, onlyNode } from "../query/extraction.ts";
import { XPath } from "../query/xpath.ts";
import { rootedAt } from "../query/xpath-tree.ts";
import { joinedText, sortedMarkup, stringOf } from "./format.ts";
import { handleOf, nodeOf, type XmlInput, type XmlNode } from "./nodes.ts";
import { prefixesOf, type TreeNode } from "./tree.ts";

export type { XmlInput, XmlNode };

function select(xml: XmlInput, expression: string): TreeNode[] {
  const path = new XPath(checked("The XPath", expression, aString));
  const context = nodeOf(xml);
  const evaluate = (): TreeNode[] => path.select(context, prefixesOf(context), false);
  const nodes = context.kind === "element" ? rootedAt(context, evaluate) : evaluate();
  const other = nodes.find(({ kind }) => kind !== "element" && kind !== "attribute" && kind !== "text");
  if (other)
    throw new TypeError(`${quote(expression)} must select elements, attributes or texts. The root element is "/*".`);
  return nodes;
}

/** The node of a function that reads one. It is easy to hand it the result of `all`. */
const oneNode = (reader: string, xml: unknown): TreeNode => nodeOf(Array.isArray(xml) ? onlyNode(reader, xml) : xml);

/** The root element, without comments or blank text. Malformed XML is a `SyntaxError` with a `line` and a `column`. */
export function parse(xml: XmlInput): XmlNode {
  return calledAs(parse, () => handleOf(nodeOf(xml)));
}

/** Every node that an XPath 1.0 expression selects. `/` and `//` start at the input, as if it were the root element. */
export function all(xml: XmlInput, xpath: string): XmlNode[] {
  return calledAs(all, () => select(xml, xpath).map(handleOf));
}

/** The first node that an XPath 1.0 expression selects, or `null`. */
export function find(xml: XmlInput, xpath: string): XmlNode | null {
  const [first] = calledAs(find, () => select(xml, xpath));
  return first ? handleOf(first) : null;
}

/** The only node that an XPath 1.0 expression selects. None or several is an `ElementError`. */
export function findOne(xml: XmlInput, xpath: string): XmlNode {
  return calledAs(findOne, () => {
    const nodes = select(xml, xpath);
    if (nodes.length === 1) return handleOf(nodes[0] as TreeNode);
    throw new ElementError(
      lines(
        `Expected one match of ${quote(xpath)}, but found ${nodes.length || "none"}.`,
        nodes.length > 0 && `Matches: ${list(nodes, (node) => clip(stringOf(node), 80))}`,
      ),
    );
  });
}

/** An attribute of an element, or `null` if it or the element is missing. `name` is used as written, prefix included. */
export function attr(xml: XmlInput | null, name: string): string | null {
  return calledAs(attr, () => {
    checked("The name of attr()", name, aString);
    return xml === null ? null : (oneNode("attr", xml).source?.written.find(([key]) => key === name)?.[1] ?? null);
  });
}

/** The texts in an element, joined by single spaces; or an attribute's value, or a text, with its whitespace collapsed. */
export function text(xml: XmlInput): string {
  return calledAs(text, () => joinedText(oneNode("text", xml)));
}

/** Markup that is indented by two, with siblings and attributes sorted, so that documents compare in any order. */
export function pretty(xml: XmlInput): string {
  return calledAs(pretty, () => sortedMarkup(nodeOf(xml)));
}
