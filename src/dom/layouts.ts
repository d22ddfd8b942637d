// A suite visits the same pages again and again, with other tokens, names and ids in them. Abridged, those are the
// same markup. Its tree is kept as a layout, and each further page is that layout filled with its own parts.
import { type ChildNode, Comment, type Document, type Element, isComment, type ParentNode } from "domhandler";
import { type Abridged, MARK } from "./abridge.ts";
import { createElement, createText } from "./create.ts";
import { contentOf, type HtmlDocument, isElement, isText } from "./nodes.ts";

/** Of all the markup that is kept. Its layouts take some twenty times as many bytes. */
const MAX_CHARACTERS = 1_000_000;
/** A test file starts with a cold parser, which is so slow that a second parse costs far more than an unused layout. */
const EAGER_LAYOUTS = 20;

/** A text as it stands, the position of a part, or several of both. */
type Pieces = string | number | readonly Pieces[];

interface LaidOutElement {
  readonly name: string;
  readonly namespace: string | undefined;
  /** Each name, and then its value. */
  readonly attributes: readonly Pieces[];
  readonly children: readonly LaidOut[];
  /** Whether the parser's hook must hear of it. */
  readonly isWatched: boolean;
}

/** A text, an element, a comment or a doctype. */
type LaidOut = Pieces | LaidOutElement | { readonly comment: Pieces } | { readonly doctype: ChildNode };

export interface Layout {
  readonly mode: HtmlDocument["x-mode"];
  readonly children: readonly LaidOut[];
}

/** Hears an element once it has its attributes, before it has children. */
export type OnElement = (element: Element, parent: ParentNode, isInTemplate: boolean) => void;

/** The same markup with parts that only tell their positions, to be parsed for `layoutOf`. */
export const numbered = ({ markup, parts }: Abridged): Abridged => ({
  markup,
  parts: parts.map((_, position) => `${MARK}${position}${MARK}`),
});

function piecesOf(text: string): Pieces {
  if (!text.includes(MARK)) return text;
  const pieces = text
    .split(MARK)
    .map((piece, index) => (index % 2 === 0 ? piece : Number(piece)))
    .filter((piece) => piece !== "");
  return pieces.length > 1 ? pieces : (pieces[0] ?? "");
}

/** `watched` has the names of the elements that `fill` tells of. */
export function layoutOf(root: Document, watched: ReadonlySet<string>): Layout {
  function layOut(node: ChildNode): LaidOut {
    if (isText(node)) return piecesOf(node.data);
    if (isComment(node)) return { comment: piecesOf(node.data) };
    if (!isElement(node)) return { doctype: node.cloneNode() };
    const attributes: Pieces[] = [];
    for (const name in node.attribs) attributes.push(name, piecesOf(node.attribs[name] as string));
    return {
      name: node.name,
      namespace: node.namespace,
      attributes,
      children: contentOf(node).children.map(layOut),
      isWatched: watched.has(node.name),
    };
  }
  return { mode: root["x-mode"], children: root.children.map(layOut) };
}

const isPieces = (node: LaidOut): node is Pieces => typeof node !== "object" || Array.isArray(node);

const isLaidOutElement = (node: LaidOut): node is LaidOutElement => typeof node === "object" && "name" in node;

/** Builds the layout's nodes in `root`, which is empty. */
export function fill<Root extends Document>(
  root: Root,
  layout: Layout,
  parts: readonly string[],
  onElement?: OnElement,
): Root {
  function textOf(pieces: Pieces): string {
    if (typeof pieces === "number") return parts[pieces] as string;
    return typeof pieces === "string" ? pieces : pieces.map(textOf).join("");
  }
  function elementOf({ name, namespace, attributes }: LaidOutElement): Element {
    const element = createElement(name, undefined, namespace);
    for (let index = 0; index < attributes.length; index += 2)
      element.attribs[attributes[index] as string] = textOf(attributes[index + 1] as Pieces);
    return element;
  }
  function leafOf(node: Exclude<LaidOut, LaidOutElement>): ChildNode {
    if (isPieces(node)) return createText(textOf(node));
    return "comment" in node ? new Comment(textOf(node.comment)) : node.doctype.cloneNode();
  }
  /** It recurses by itself alone, since pages can be deep. */
  function giveChildren(parent: ParentNode, nodes: readonly LaidOut[], isInTemplate: boolean): void {
    // A copy has just the room that is needed, where a push would reserve more.
    const children: unknown[] = nodes.slice();
    let previous: ChildNode | null = null;
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index] as LaidOut;
      const child = isLaidOutElement(node) ? elementOf(node) : leafOf(node);
      child.parent = parent;
      child.prev = previous;
      if (previous) previous.next = child;
      children[index] = previous = child;
      if (!isLaidOutElement(node)) continue;
      if (node.isWatched) onElement?.(child as Element, parent, isInTemplate);
      const content = contentOf(child as Element);
      if (node.children.length > 0) giveChildren(content, node.children, isInTemplate || content !== child);
    }
    parent.children = children as ChildNode[];
  }
  if (layout.mode) root["x-mode"] = layout.mode;
  giveChildren(root, layout.children, false);
  return root;
}

/** By abridged markup, and then by the parser that met it: its layout, or that it has been met `"once"` or has `"none"`. */
const known = new Map<string, Map<object, Layout | "once" | "none">>();
let characters = 0;
let met = 0;

/** The layout of `markup` for `parser`. `make` works it out: at once in a young process, and later for markup that comes twice. */
export function knownLayout(parser: object, markup: string, make: () => Layout | undefined): Layout | undefined {
  const byParser = known.get(markup) ?? new Map();
  if (!byParser.has(parser)) {
    characters += markup.length;
    if (characters > MAX_CHARACTERS) {
      known.clear();
      characters = markup.length;
    }
    known.set(markup, byParser.set(parser, "once"));
    if (++met > EAGER_LAYOUTS) return undefined;
  }
  const kept = byParser.get(parser);
  if (kept !== "once") return typeof kept === "object" ? kept : undefined;
  const layout = make();
  byParser.set(parser, layout ?? "none");
  return layout;
}
