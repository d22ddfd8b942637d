import type { AnyNode, Element, ParentNode } from "domhandler";
import { HtmlDocument, isElement, isText, rootOf } from "../dom/nodes.ts";
import { parseDocument, parseFragment } from "../dom/parse.ts";
import { outerHtml } from "../dom/serialize.ts";
import { withDescendants } from "../dom/walk.ts";
import { isLayout, MarkupNode, wrongInput } from "../query/extraction.ts";
import { readerOf } from "../session/reader.ts";
import type { Session } from "../session/types.ts";

/** Markup, a node, an array of nodes, or a session, which stands for its current document or its scope. */
export type HtmlInput = string | HtmlNode | readonly HtmlNode[] | Session;

const sources = new WeakMap<object, AnyNode>();
const handles = new WeakMap<AnyNode, HtmlNode>();

/** An element or a text. `String(node)` is its markup. */
export class HtmlNode extends MarkupNode<"element" | "text"> {
  // Makes the type nominal, so that an XML node is not taken for one.
  declare protected readonly html: never;

  /** The elements and non-blank texts directly inside it. */
  get children(): HtmlNode[] {
    const source = sources.get(this) as AnyNode;
    return isElement(source) ? source.children.filter(isContent).map(handleOf) : [];
  }

  override toString(): string {
    return outerHtml(sources.get(this) as AnyNode);
  }
}

/** The public node for one of a tree. */
export function handleOf(source: AnyNode): HtmlNode {
  let handle = handles.get(source);
  if (!handle) {
    handle = isElement(source) ? new HtmlNode("element", source.name) : new HtmlNode("text", "");
    handles.set(source, handle);
    sources.set(handle, source);
  }
  return handle;
}

/** An element or a text that is not blank, as against a comment or a doctype. */
export const isContent = (node: AnyNode): boolean => isElement(node) || (isText(node) && !isLayout(node.data));

/** Trees whose fields are read as a visitor sees them, not as the markup has them. */
const pages = new WeakSet<ParentNode>();

export const isOfPage = (node: AnyNode): boolean => node.parent !== null && pages.has(rootOf(node.parent));

export function markAsPage(root: ParentNode): void {
  pages.add(root);
}

const DOCUMENT_START = /^(?:\s|<!--(?:(?!-->).)*-->|<\?[^>]*>)*<(?:!doctype|html|head|body|frameset)[\s/>]/is;

function parseMarkup(given: string): readonly AnyNode[] {
  const markup = given.replace(/^\ufeff/, "");
  if (DOCUMENT_START.test(markup)) return parseDocument(markup).children;
  // Only a document keeps its indexes of ids and labels from one element to the next.
  const document = new HtmlDocument(parseFragment(markup).children);
  for (const child of document.children) child.parent = document;
  return document.children;
}

/** The top nodes of an input, with any blank text, comments and doctype among them. */
export function nodesOf(input: unknown): readonly AnyNode[] {
  if (typeof input === "string") return parseMarkup(input);
  const root = readerOf(input)?.root();
  if (root) {
    markAsPage(rootOf(root));
    return isElement(root) ? [root] : root.children;
  }
  return (Array.isArray(input) ? input : [input]).map((handle) => {
    const source = sources.get(handle);
    if (!source)
      throw wrongInput(
        handle,
        Array.isArray(input) ? "an array of HTML nodes" : "HTML: a string, a node, an array of nodes or a session",
      );
    return source;
  });
}

/** `nodes` and all the elements below them, each once. */
export const elementsIn = (nodes: readonly AnyNode[]): Element[] => [
  ...new Set(nodes.filter(isElement).flatMap(withDescendants)),
];
