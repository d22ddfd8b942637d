import type { AnyNode } from "domhandler";
import { isElement } from "../dom/nodes.ts";
import { aString, checked } from "../errors/arguments.ts";
import { calledAs, onlyNode } from "../query/extraction.ts";
import { copyOf } from "./copy.ts";
import { describeFields, type Fields } from "./form-fields.ts";
import { indented, normalized } from "./format.ts";
import { elementsIn, type HtmlInput, type HtmlNode, handleOf, isContent, nodesOf } from "./nodes.ts";
import { type HtmlSelector, selectEvery, selectOne } from "./select.ts";
import { readSvelte, type SvelteComponent, type SvelteOptions } from "./svelte.ts";
import { type Column, readTable, type TableOptions } from "./table.ts";
import { joinedText } from "./text.ts";

export type { AttributeShorthand, Shorthand } from "../query/shorthand.ts";
export type { FieldValue } from "./form-fields.ts";
export type { Column, Fields, HtmlInput, HtmlNode, HtmlSelector, SvelteComponent, SvelteOptions, TableOptions };

const topNodes = (html: HtmlInput): AnyNode[] => nodesOf(html).filter(isContent);

/** The top elements and non-blank texts. Markup that starts as a document is parsed as one, any other as a fragment. */
export function parse(html: HtmlInput): HtmlNode[] {
  return calledAs(parse, () => topNodes(html).map(handleOf));
}

/** Every match, the input's top elements included. A query's count is ignored. */
export function all(html: HtmlInput, selector: HtmlSelector): HtmlNode[] {
  return calledAs(all, () => selectEvery(nodesOf(html), selector).map(handleOf));
}

/** The first match, or `null`. A query's count is ignored. */
export function find(html: HtmlInput, selector: HtmlSelector): HtmlNode | null {
  const [first] = calledAs(find, () => selectEvery(nodesOf(html), selector));
  return first ? handleOf(first) : null;
}

/** The only match. None or several is an `ElementError`. */
export function findOne(html: HtmlInput, selector: HtmlSelector): HtmlNode {
  return calledAs(findOne, () => handleOf(selectOne(nodesOf(html), selector)));
}

/** An attribute of the one top node, or `null` if it or the node is missing. `name` is used as written. */
export function attr(html: HtmlInput | null, name: string): string | null {
  return calledAs(attr, () => {
    checked("The name of attr()", name, aString);
    const node = html === null ? undefined : onlyNode("attr", topNodes(html));
    return (node && isElement(node) ? node.attribs[name] : undefined) ?? null;
  });
}

/** The texts in the one top node, outside scripts and styles, each with its whitespace collapsed, joined by `separator`. */
export function text(html: HtmlInput): string;
export function text(html: HtmlInput, separator: string): string;
export function text(html: HtmlInput, separator: unknown = " ", list?: unknown): string {
  return calledAs(text, () => {
    // As a callback of `.map`, it is given an index and the array.
    const between = Array.isArray(list) ? " " : checked<string>("The separator of text()", separator, aString);
    return joinedText(onlyNode("text", topNodes(html)), between);
  });
}

/** The attributes of each `<meta>`, in order. */
export function metaTags(html: HtmlInput): Record<string, string>[] {
  return calledAs(metaTags, () => selectEvery(nodesOf(html), "meta").map(({ attribs }) => ({ ...attribs })));
}

/** The values of the named inputs, selects and textareas, disabled ones too. It is not what a form would submit. */
export function formFields(html: HtmlInput): Fields {
  return calledAs(formFields, () => describeFields(elementsIn(nodesOf(html))));
}

/** The rows of a table but the first, keyed by its headers. */
export function table<Cell = string>(
  html: HtmlInput,
  options: TableOptions<Cell> & { as: "objects" },
): Record<string, Cell | null>[];
/** One column of a table. */
export function table<Cell = string>(
  html: HtmlInput,
  options: TableOptions<Cell> & { as?: "arrays"; only: Column },
): (Cell | null)[];
/** The rows of a table, the first of which holds the headers. A `colspan` or `rowspan` is padded with `null`. */
export function table<Cell = string>(
  html: HtmlInput,
  options?: TableOptions<Cell> & { as?: "arrays"; only?: readonly Column[] },
): (Cell | null)[][];
/** The rows of a table, in the shape that `options` asks for. */
export function table<Cell = string>(html: HtmlInput, options?: TableOptions<Cell>): unknown[];
export function table(html: HtmlInput, options?: unknown): unknown[] {
  return calledAs(table, () => readTable(nodesOf(html), options));
}

/** A copy of the top nodes without the matching elements and their contents. */
export function reject(html: HtmlInput, selector: HtmlSelector): HtmlNode[] {
  return calledAs(reject, () => {
    const nodes = nodesOf(html);
    const rejected = new Set<AnyNode>(selectEvery(nodes, selector));
    return copyOf(nodes, (node) => !rejected.has(node))
      .children.filter(isContent)
      .map(handleOf);
  });
}

/** Markup with uniform quoting and no blank text between tags, so that two spellings compare equal. */
export function normalize(html: HtmlInput): string {
  return calledAs(normalize, () => normalized(nodesOf(html)));
}

/** As `normalize`, indented by two spaces. */
export function pretty(html: HtmlInput): string {
  return calledAs(pretty, () => indented(nodesOf(html)));
}

/** Prints `label` and `pretty(html)`, and gives `html` back. */
export function inspect<Html extends HtmlInput>(html: Html, label = "INSPECTED HTML"): Html {
  calledAs(inspect, () =>
    console.log(`=== ${checked("The label of inspect()", label, aString)}:\n\n${pretty(html)}\n`),
  );
  return html;
}

/** The first LiveSvelte component whose name and id fit. With none, an `ElementError` lists those present. */
export function getSvelte(html: HtmlInput, options?: SvelteOptions): SvelteComponent {
  return calledAs(getSvelte, () => readSvelte(elementsIn(nodesOf(html)), options));
}
