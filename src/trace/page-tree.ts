import type { Element, ParentNode } from "domhandler";
import { frameDocumentOf } from "../dom/frames.ts";
import {
  HTML_NAMESPACE,
  hasAttribute,
  isElement,
  isHtml,
  isQuirks,
  isText,
  keyword,
  shadowRootOf,
} from "../dom/nodes.ts";
import { childText } from "../dom/text.ts";
import { clip } from "../errors/wording.ts";
import { parseUrl } from "../net/urls.ts";
import { MASK, type Masks } from "../secrets/masks.ts";
import { holdsSecret } from "../secrets/rule.ts";
import { baseUrlOf, type Page } from "../tab/page.ts";
import type { Assets } from "./assets.ts";
import { rewriteCss } from "./css.ts";
import type { PageNode, PageTree } from "./format.ts";

/** Characters of one page, with an allowance for each node. */
const MAX_WEIGHT = 6_000_000;
const NODE_WEIGHT = 12;

/** What shows nothing, or would load or change something once the copy is opened. */
const LEFT_OUT = new Set(["base", "embed", "link", "meta", "noscript", "script", "source", "template", "track"]);
/** Attributes that hold scripts or addresses. Those that the copy needs are put back with other values. */
const ACTIVE_ATTRIBUTE =
  /^(on.+|action|autofocus|autoplay|background|data|formaction|(xlink:)?href|is|ping|poster|src|srcdoc|srcset)$/;

const isSheetLink = (element: Element): boolean =>
  isHtml(element, "link") &&
  !hasAttribute(element, "disabled") &&
  /\bstylesheet\b/.test(`${keyword(element, "rel")} ${element.attribs.onload}`) &&
  !keyword(element, "rel")?.includes("alternate");

function imageAddress({ name, attribs, namespace }: Element): [attribute: string, address: string | undefined] {
  if (namespace !== HTML_NAMESPACE) return ["href", name === "a" ? undefined : (attribs.href ?? attribs["xlink:href"])];
  if (name === "video") return ["poster", attribs.poster];
  const isImage = name === "img" || (name === "input" && attribs.type?.toLowerCase() === "image");
  return ["src", isImage ? (attribs.src ?? attribs.srcset?.match(/[^\s,]\S*[^\s,]/)?.[0]) : undefined];
}

/** A copy of a page's tree that can neither run nor load anything. */
export class TreeCopy {
  readonly tree: PageTree;
  readonly positions = new Map<Element, number>();
  /** Whether it holds the document of a frame, which can change while the page's own does not. */
  hasFrames = false;
  readonly #nodes: PageNode[] = [];
  readonly #assets: Assets;
  readonly #scripted: ReadonlyMap<ParentNode, string>;
  #weight = 0;

  /** `extra` are sheets that apply before the page's own, and `scripted` the rules that no markup shows. */
  constructor(page: Page, assets: Assets, extra: readonly string[], scripted: ReadonlyMap<ParentNode, string>) {
    const base = baseUrlOf(page);
    this.#assets = assets;
    this.#scripted = scripted;
    for (const css of extra) this.#addSheet(-1, css, base);
    this.#addChildren(page.document, -1, base);
    this.tree = { nodes: this.#nodes, isQuirks: isQuirks(page.document), isCut: this.#weight > MAX_WEIGHT };
  }

  #add(node: PageNode, characters: number): number {
    this.#weight += NODE_WEIGHT + characters;
    return this.#weight > MAX_WEIGHT ? Number.NaN : this.#nodes.push(node) - 1;
  }

  #addChildren(parent: ParentNode, position: number, base: URL): void {
    for (const node of parent.children) {
      if (this.#weight > MAX_WEIGHT) return;
      if (isText(node)) this.#addText(node.data, position);
      else if (isElement(node)) this.#addElement(node, position, base);
    }
    const adopted = this.#scripted.get(parent);
    if (adopted) this.#addSheet(position, adopted, base);
  }

  #addText(text: string, parent: number): void {
    this.#nodes.push([parent, clip(text, Math.max(1, MAX_WEIGHT - this.#weight))]);
    this.#weight += NODE_WEIGHT + text.length;
  }

  #addSheet(parent: number, css: string, base: URL, attributes: Record<string, string> = {}): void {
    const text = rewriteCss(css, this.#assets.referrer(base));
    this.#add([this.#add([parent, "style", attributes], 0), text], text.length);
  }

  #addElement(element: Element, parent: number, base: URL): void {
    const { name, attribs, namespace = HTML_NAMESPACE } = element;
    // A link that has an `onload` sets its own `media` there.
    const media: Record<string, string> = attribs.media && !attribs.onload ? { media: attribs.media } : {};
    if (name === "style") {
      if (/^(text\/css)?$/.test(keyword(element, "type") ?? ""))
        this.#addSheet(parent, this.#scripted.get(element) ?? childText(element), base, media);
    } else if (isSheetLink(element))
      this.#add([parent, "link", { ...media, href: this.#assets.referrer(base)(attribs.href ?? "", true) }], 0);
    if (name === "style" || LEFT_OUT.has(name)) return;

    const attributes = this.#attributesOf(element, base);
    const size = Object.entries(attributes).reduce((sum, [key, value]) => sum + key.length + value.length, name.length);
    const position = this.#add(
      namespace === HTML_NAMESPACE ? [parent, name, attributes] : [parent, name, attributes, namespace],
      size,
    );
    if (this.#weight > MAX_WEIGHT) return;
    this.positions.set(element, position);
    const shadow = shadowRootOf(element);
    if (shadow) this.#addChildren(shadow, this.#add([position, "#shadow", {}], 0), base);
    const inner = frameDocumentOf(element);
    if (inner) {
      this.hasFrames = true;
      this.#addChildren(inner, this.#add([position, "#document", {}], 0), parseUrl(attribs.src ?? "", base) ?? base);
    } else this.#addChildren(element, position, base);
  }

  #attributesOf(element: Element, base: URL): Record<string, string> {
    const { attribs } = element;
    const refer = this.#assets.referrer(base);
    const kept = Object.entries(attribs)
      .filter(([name]) => !ACTIVE_ATTRIBUTE.test(name))
      .map(([name, value]) => [name, name === "value" && value && holdsSecret(element, value) ? MASK : value]);
    const attributes: Record<string, string> = Object.fromEntries(kept);
    const [attribute, address] = imageAddress(element);
    if (address !== undefined) attributes[attribute] = refer(address, false);
    // It still looks like a link.
    else if (attribs.href !== undefined) attributes.href = "about:blank";
    if (attribs.style) attributes.style = rewriteCss(attribs.style, refer);
    return attributes;
  }
}

export function maskTree(tree: PageTree, masks: Masks): PageTree {
  const nodes = tree.nodes.map((node): PageNode => {
    if (node.length === 2) {
      const isCss = tree.nodes[node[0]]?.[1] === "style";
      return [node[0], isCss ? masks.names(node[1]) : masks.content(node[1])];
    }
    const [parent, name, attributes, namespace] = node;
    return namespace
      ? [parent, name, masks.attributes(attributes), namespace]
      : [parent, name, masks.attributes(attributes)];
  });
  return { ...tree, nodes };
}
