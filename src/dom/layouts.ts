// A suite visits the same pages again and again, with other tokens, names and ids in them. Abridged, those are the
// same markup. Its tree is kept as a layout, and each further page is that layout filled with its own parts.
import {
  type ChildNode,
  Comment,
  type Element,
  isComment,
  type ParentNode,
  type ProcessingInstruction,
} from "domhandler";
import { type Abridged, MARK } from "./abridge.ts";
import { createElement, createText } from "./create.ts";
import { contentOf, HtmlDocument, isElement, isText } from "./nodes.ts";
import { treeAdapter } from "./tree-adapter.ts";

/** Of all the markup that is kept. Its layouts take some twenty times as many bytes. */
const MAX_CHARACTERS = 1_000_000;

/** A text as it stands, the position of a part, or several of both. */
type Pieces = string | number | readonly Pieces[];

type LaidOut =
  | { readonly kind: "text" | "comment"; readonly data: Pieces }
  | { readonly kind: "doctype"; readonly doctype: ProcessingInstruction }
  | {
      readonly kind: "element";
      readonly name: string;
      readonly namespace: string | undefined;
      readonly attributes: readonly { readonly name: string; readonly value: Pieces }[];
      readonly children: readonly LaidOut[];
    };

export interface Layout {
  readonly mode: HtmlDocument["x-mode"];
  readonly children: readonly LaidOut[];
}

/** Hears each element once it has its attributes, before it has a parent or children. */
export type OnElement = (element: Element, parent: ParentNode, isInTemplate: boolean) => void;

/** The same markup with parts that only tell their positions, to be parsed for `layoutOf`. */
export const numbered = ({ markup, parts }: Abridged): Abridged => ({
  markup,
  parts: parts.map((_, position) => `${MARK}${position}${MARK}`),
});

function piecesOf(text: string): Pieces {
  const pieces = text
    .split(MARK)
    .map((piece, index) => (index % 2 === 0 ? piece : Number(piece)))
    .filter((piece) => piece !== "");
  return pieces.length > 1 ? pieces : (pieces[0] ?? "");
}

function layOut(node: ChildNode): LaidOut {
  if (isText(node) || isComment(node)) return { kind: isText(node) ? "text" : "comment", data: piecesOf(node.data) };
  if (!isElement(node)) return { kind: "doctype", doctype: (node as ProcessingInstruction).cloneNode() };
  const attributes = Object.entries(node.attribs).map(([name, value]) => ({ name, value: piecesOf(value) }));
  return {
    kind: "element",
    name: node.name,
    namespace: node.namespace,
    attributes,
    children: contentOf(node).children.map(layOut),
  };
}

export const layoutOf = (document: HtmlDocument): Layout => ({
  mode: document["x-mode"],
  children: document.children.map(layOut),
});

export function fill({ mode, children }: Layout, parts: readonly string[], onElement: OnElement): HtmlDocument {
  function textOf(pieces: Pieces): string {
    if (typeof pieces === "number") return parts[pieces] as string;
    return typeof pieces === "string" ? pieces : pieces.map(textOf).join("");
  }
  function append(parent: ParentNode, nodes: readonly LaidOut[], isInTemplate: boolean): void {
    for (const node of nodes) {
      if (node.kind === "element") {
        const element = createElement(node.name, undefined, node.namespace);
        for (const { name, value } of node.attributes) element.attribs[name] = textOf(value);
        onElement(element, parent, isInTemplate);
        treeAdapter.appendChild(parent, element);
        const content = contentOf(element);
        append(content, node.children, isInTemplate || content !== element);
      } else if (node.kind === "doctype") treeAdapter.appendChild(parent, node.doctype.cloneNode());
      else
        treeAdapter.appendChild(
          parent,
          node.kind === "text" ? createText(textOf(node.data)) : new Comment(textOf(node.data)),
        );
    }
  }
  const document = new HtmlDocument([]);
  document["x-mode"] = mode;
  append(document, children, false);
  return document;
}

/** By abridged markup: its layout, or that it has been met `"once"` or has `"none"`. */
const known = new Map<string, Layout | "once" | "none">();
let characters = 0;

/** The layout of markup that has been met before. `make` works it out the second time. */
export function knownLayout(markup: string, make: () => Layout | undefined): Layout | undefined {
  const kept = known.get(markup);
  if (kept === undefined) {
    characters += markup.length;
    if (characters > MAX_CHARACTERS) {
      known.clear();
      characters = markup.length;
    }
    known.set(markup, "once");
  }
  if (kept !== "once") return typeof kept === "object" ? kept : undefined;
  const layout = make();
  known.set(markup, layout ?? "none");
  return layout;
}
