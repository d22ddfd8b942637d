import { type ChildNode, isText } from "domhandler";
import { type DefaultTreeAdapterTypes, defaultTreeAdapter, html, parseFragment } from "parse5";
import { depthGuard } from "../../../dom/depth.ts";
import { contentOf, isElement } from "../../../dom/nodes.ts";
import { parseFragment as parseMarkup } from "../../../dom/parse.ts";
import { hasRichSelect } from "../../../dom/rich-select.ts";
import { qualifiedName } from "../../../dom/tree-adapter.ts";
import { childElements } from "../../../dom/walk.ts";
import { PLACEHOLDER } from "./markup.ts";

type ParsedNode = DefaultTreeAdapterTypes.ChildNode;
type ParsedElement = DefaultTreeAdapterTypes.Element;

// A source tree is a render as the server means it. Its nodes never change, so the
// page can skip whatever it was last patched from.

export interface SourceElement {
  readonly kind: "element";
  readonly name: string;
  readonly namespace: string;
  readonly attribs: Readonly<Record<string, string>>;
  readonly children: readonly SourceNode[];
  /** The length of its markup. */
  readonly length: number;
  /** Where each child element's markup starts, from this one's start. Undefined if the children cannot be parsed apart. */
  readonly starts: readonly number[] | undefined;
}

export type SourceNode =
  | SourceElement
  | { readonly kind: "text" | "comment"; readonly data: string }
  | { readonly kind: "component" | "stream"; readonly id: number };

/** Siblings from the last parse that a comment stands for in this one. */
export interface KeptRun {
  /** The names of the elements around them. */
  readonly path: string;
  readonly nodes: readonly SourceNode[];
  /** As `SourceElement.starts`, from the run's start. */
  readonly starts: readonly number[];
  readonly length: number;
}

export const KEPT_COMMENT = "<!---->";

export interface ParsedSource {
  readonly root: SourceElement;
  /** Whether the tree follows the markup's own nesting, with every kept run where it was. */
  readonly isRegular: boolean;
}

const VOID = new Set("area base br col embed hr img input link meta source track wbr".split(" "));
/** Leaving out a tag of these has no effect beyond their parent. */
const OPTIONAL_TAGS = new Set(
  "caption colgroup dd dt li optgroup option p rp rt tbody td tfoot th thead tr".split(" "),
);

class Converter {
  isRegular = true;
  keptCount = 0;
  readonly #markup: string;
  readonly #maxDepth: number;
  readonly #kept: ReadonlyMap<number, KeptRun>;
  /** How far the parsed text has been accounted for. */
  #position = 0;
  /** How much longer the full markup is up to there. */
  #shift = 0;

  constructor(markup: string, maxDepth: number, kept: ReadonlyMap<number, KeptRun>) {
    this.#maxDepth = maxDepth;
    this.#markup = markup;
    this.#kept = kept;
  }

  content(nodes: readonly ParsedNode[], start: number, path: string): Pick<SourceElement, "children" | "starts"> {
    const children: SourceNode[] = [];
    const starts: number[] = [];
    let separable = true;
    for (const node of nodes) {
      const location = node.sourceCodeLocation;
      const offset = (location?.startOffset ?? 0) + this.#shift - start;
      const run = node.nodeName === "#comment" && location ? this.#kept.get(location.startOffset) : undefined;
      if (run) {
        this.#pass(location);
        this.#shift += run.length - KEPT_COMMENT.length;
        if (run.path === path) this.keptCount++;
        run.nodes.forEach((kept, index) => {
          children.push(kept);
          starts.push(offset + (run.starts[index] as number));
        });
        continue;
      }
      if ("tagName" in node) {
        const isClosed = this.#isClosed(node);
        separable &&= isClosed;
        if (!isClosed && !OPTIONAL_TAGS.has(node.tagName)) this.isRegular = false;
        children.push(this.#element(node, path));
      } else {
        this.#pass(location);
        children.push(leaf(node));
      }
      starts.push(offset);
    }
    return { children, starts: separable ? starts : undefined };
  }

  #element(node: ParsedElement, path: string): SourceElement {
    const { tagName: name, namespaceURI: namespace, sourceCodeLocation: location } = node;
    const attribs: Record<string, string> = Object.create(null);
    for (const attribute of node.attrs) attribs[qualifiedName(attribute)] = attribute.value;
    const start = (location?.startOffset ?? 0) + this.#shift;
    const template = "content" in node ? (node as DefaultTreeAdapterTypes.Template).content : undefined;
    this.#pass(location?.startTag);
    const { children, starts } =
      this.#richContent(node) ?? this.content((template ?? node).childNodes, start, `${path} ${name}`);
    this.#pass(location?.endTag);
    const length = (location?.endOffset ?? 0) + this.#shift - start;
    // How a template's content is parsed depends on its first tag.
    return { kind: "element", name, namespace, attribs, children, length, starts: template ? undefined : starts };
  }

  /** The content of a select that has more than options and groups, which parse5 has dropped. */
  #richContent({
    tagName,
    sourceCodeLocation: location,
  }: ParsedElement): Pick<SourceElement, "children" | "starts"> | undefined {
    if (tagName !== "select" || !location?.endTag) return undefined;
    const markup = this.#markup.slice(location.startOffset, location.endOffset);
    const [select] = hasRichSelect(markup) ? childElements(parseMarkup(markup, this.#maxDepth)) : [];
    return select && { children: select.children.map(fromPage), starts: undefined };
  }

  #isClosed({ tagName, namespaceURI, sourceCodeLocation: location }: ParsedElement): boolean {
    if (!location?.startTag) return false;
    if (location.endTag) return true;
    return namespaceURI === html.NS.HTML
      ? VOID.has(tagName)
      : this.#markup.startsWith("/>", location.startTag.endOffset - 2);
  }

  /** Markup that the parser had to move shows as a step backwards. */
  #pass(span: { startOffset: number; endOffset: number } | null | undefined): void {
    if (!span) return;
    if (span.startOffset < this.#position) this.isRegular = false;
    this.#position = span.endOffset;
  }
}

function leaf(node: Exclude<ParsedNode, ParsedElement>): SourceNode {
  if ("value" in node) return { kind: "text", data: node.value };
  return comment("data" in node ? node.data : "");
}

function fromPage(node: ChildNode): SourceNode {
  if (!isElement(node))
    return isText(node) ? { kind: "text", data: node.data } : comment("data" in node ? node.data : "");
  const { name, namespace = html.NS.HTML, attribs } = node;
  const children = contentOf(node).children.map(fromPage);
  return { kind: "element", name, namespace, attribs, children, length: 0, starts: undefined };
}

function comment(data: string): SourceNode {
  const [, kind, id] = PLACEHOLDER.exec(data) ?? [];
  return kind ? { kind: kind as "component" | "stream", id: Number(id) } : { kind: "comment", data };
}

/** Parses a render as the content of a `<template>`. `kept` gives the runs by the offset of their comment. */
export function parseSource(
  markup: string,
  maxDepth: number,
  kept: ReadonlyMap<number, KeptRun> = new Map(),
): ParsedSource {
  const treeAdapter = Object.assign(
    Object.create(defaultTreeAdapter) as typeof defaultTreeAdapter,
    depthGuard(markup, maxDepth).hooks,
  );
  const fragment = parseFragment(markup, { sourceCodeLocationInfo: true, treeAdapter });
  const converter = new Converter(markup, maxDepth, kept);
  const content = converter.content(fragment.childNodes, 0, "");
  const root: SourceElement = { kind: "element", name: "", namespace: "", attribs: {}, length: 0, ...content };
  return { root, isRegular: converter.isRegular && converter.keptCount === kept.size };
}

export const firstElement = ({ children }: SourceElement): SourceElement | undefined =>
  children.find((child) => child.kind === "element");
