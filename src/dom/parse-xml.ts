import type { ParentNode } from "domhandler";
import type * as Slimdom from "slimdom";
import { messageOf } from "../errors/errors.ts";
import { quote } from "../errors/wording.ts";
import { lazyRequire } from "../support/lazy.ts";
import { createElement, createText } from "./create.ts";
import { NestingError } from "./depth.ts";
import { contentOf, HtmlDocument } from "./nodes.ts";
import { parseFragment } from "./parse.ts";
import { treeAdapter } from "./tree-adapter.ts";
import { childElements } from "./walk.ts";

const slimdom = lazyRequire<typeof Slimdom>("slimdom");

/** Entities may grow a document to a million characters, or to ten times its size. External ones are never read. */
const OPTIONS = { entityExpansionThreshold: 1_000_000, entityExpansionMaxAmplification: 10, treatCDataAsText: true };

/** The doctypes under which the HTML standard has a browser know HTML's named characters. */
const XHTML_DOCTYPE =
  /<!DOCTYPE\s+\S+\s+PUBLIC\s+(["'])-\/\/(?:W3C\/\/DTD (?:XHTML (?:1\.0 (?:Transitional|Strict|Frameset)|Basic 1\.0|1\.1(?: plus MathML 2\.0(?: plus SVG 1\.1)?)?)|MathML 2\.0)|WAPFORUM\/\/DTD XHTML Mobile 1\.[012])\/\/EN\1\s+(?:"[^"]*"|'[^']*')\s*(\[?)/;

/** What may hold a "<" that opens nothing, and then what opens or closes an element. */
const NESTING_TOKEN = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<[!/]?|\/>/gs;

/** Stops a deep document before the parser spends time on it. What entities add is counted as the tree is read. */
function checkNesting(source: string, maxDepth: number): void {
  let depth = 0;
  for (const [token] of source.matchAll(NESTING_TOKEN)) {
    if (token === "</" || token === "/>") depth--;
    else if (token === "<" && ++depth > maxDepth) throw new NestingError(maxDepth);
  }
}

function declarationOf(name: string): string {
  // In an attribute, HTML expands a whole name only, and not the "&not" in "&notes;".
  const text = childElements(parseFragment(`<i title="&${name};">`))[0]?.attribs.title ?? "";
  if (text === `&${name};`) return "";
  // Escaped twice, since an entity's value is parsed again where it is used.
  return `<!ENTITY ${name} "${Array.from(text, (character) => `&#38;#${character.codePointAt(0)};`).join("")}">`;
}

/** What to put into an XHTML doctype, and where, to declare the named characters that the document uses. */
function xhtmlEntities(source: string): { at: number; text: string } {
  const doctype = XHTML_DOCTYPE.exec(source);
  if (!doctype) return { at: 0, text: "" };
  const names = (pattern: RegExp): Set<string> =>
    new Set(Array.from(source.matchAll(pattern), ([, name = ""]) => name));
  const declared = names(/<!ENTITY\s+(\w+)\s/g);
  const missing = [...names(/&(?!(?:amp|lt|gt|quot|apos);)([A-Za-z\d]+);/g)].filter((name) => !declared.has(name));
  const text = missing.map(declarationOf).join("");
  return { at: doctype.index + doctype[0].length, text: doctype[2] ? text : `[${text}]` };
}

export const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);

/** The parser's grammar errors name what it expected, which says little. `rest` is the line from the fault on. */
function reasonFor(said: string, rest: string): string {
  if (said.includes('must not be "xml"')) return "nothing may come before the XML declaration, not even whitespace";
  if (!said.startsWith("Parsing document failed")) return said;
  if (rest === "") return "it ends too early";
  if (rest.startsWith("&")) return 'a "&" that starts no reference must be written "&amp;"';
  return `unexpected ${quote(rest.slice(0, 20))}`;
}

/** The error for a fault at a place in an XML document. */
export function malformedXml(line: number, column: number, reason: string): SyntaxError {
  return Object.assign(new SyntaxError(`Malformed XML at line ${line}, column ${column}: ${reason}.`), {
    line,
    column,
  });
}

/** Parses XML. Malformed XML is a `SyntaxError` with a `line` and a `column`. */
export function parseXml(given: string, maxDepth: number): Slimdom.Document {
  const source = given.replace(/^\ufeff/, "");
  checkNesting(source, maxDepth);
  const { at, text } = xhtmlEntities(source);
  try {
    return slimdom().parseXmlDocument(source.slice(0, at) + text + source.slice(at), OPTIONS);
  } catch (error) {
    const [, said, lineText, columnText] = /^(.*?)\nAt line (\d+), character (\d+)/s.exec(messageOf(error)) ?? [];
    if (said === undefined) throw new SyntaxError(`Malformed XML: ${messageOf(error)}.`, { cause: error });
    const [line, reported, head] = [Number(lineText), Number(columnText), linesOf(source.slice(0, at))];
    const isShifted = line === head.length && reported > (head.at(-1) ?? "").length + text.length;
    const column = isShifted ? reported - text.length : reported;
    const rest = [...(linesOf(source)[line - 1] ?? "")].slice(column - 1).join("");
    throw malformedXml(line, column, reasonFor(said, rest));
  }
}

/** What `copyXml` makes of each node. `element` gives the parent of that element's children. */
export interface XmlBuilder<Parent> {
  element(parent: Parent, element: Slimdom.Element): Parent;
  text(parent: Parent, text: string): void;
}

/** Builds another tree from the elements and text below `from`. Text that only a comment parts is given as one. */
export function copyXml<Parent>(
  from: Slimdom.Node,
  to: Parent,
  builder: XmlBuilder<Parent>,
  maxDepth: number,
  depth = 1,
): Parent {
  const { Element: XmlElement, Text: XmlText } = slimdom();
  let text = "";
  for (const node of from.childNodes) {
    if (node instanceof XmlText) text += node.data;
    if (!(node instanceof XmlElement)) continue;
    if (depth > maxDepth) throw new NestingError(maxDepth);
    if (text) builder.text(to, text);
    text = "";
    copyXml(node, builder.element(to, node), builder, maxDepth, depth + 1);
  }
  if (text) builder.text(to, text);
  return to;
}

const PAGE_BUILDER: XmlBuilder<ParentNode> = {
  element(parent, { localName, namespaceURI, attributes }) {
    const attribs = Object.fromEntries(attributes.map(({ name, value }) => [name, value]));
    const element = createElement(localName, attribs, namespaceURI ?? "");
    treeAdapter.appendChild(parent, element);
    return contentOf(element);
  },
  text: (parent, text) => treeAdapter.appendChild(parent, createText(text)),
};

/** Parses XHTML or other XML into the same kind of document as an HTML page. */
export function parseXmlPage(source: string, maxDepth: number): HtmlDocument {
  const document = new HtmlDocument([]);
  copyXml(parseXml(source, maxDepth), document, PAGE_BUILDER, maxDepth);
  return document;
}
