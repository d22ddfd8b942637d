import type { Element, ParentNode } from "domhandler";
import { compareDocumentPosition, nextElementSibling, prevElementSibling } from "domutils";
import { isElement, ShadowRoot, treeOf } from "../../dom/nodes.ts";
import { closest } from "../../dom/walk.ts";
import { remembering } from "../../support/objects.ts";
import { matching, partOf, queryAll } from "../common/lookup.ts";
import type { Runtime } from "./runtime.ts";

/** The DOM's positions of a node that is wholly before, or wholly after, another. */
const [BEFORE, AFTER] = [2, 4];

/** At the commas that are outside brackets, quotes and `<…/>`. */
export const splitList = (text: string): string[] =>
  text.match(/(?:\[[^\]]*\]|\([^)]*\)|<.*?\/>|"[^"]*"|'[^']*'|[^,])+/gs) ?? [];

const unwrapped = (selector: string): string => selector.trim().replace(/^<(.*)\/>$/s, "$1");

/** One of the parts that an extended selector has between its commas. */
interface Part {
  readonly whole: string;
  /** One of htmx's words and the CSS that follows it, or else the whole. */
  readonly word: string;
  readonly css: string;
}

const partsOf = remembering((selector): readonly Part[] =>
  splitList(selector)
    .map(unwrapped)
    .map((whole) => {
      const [, word = whole, rest = ""] = /^(closest|find|findAll|next|previous) (.*)$/s.exec(whole) ?? [];
      return { whole, word, css: unwrapped(rest) };
    }),
);

/** What one of htmx's own words finds from `start`. Undefined if the part is plain CSS. */
function relative(
  { document }: Runtime,
  start: ParentNode,
  root: ParentNode,
  { word, css }: Part,
): (ParentNode | null | undefined)[] | undefined {
  const element = isElement(start) ? start : undefined;
  const lies = (side: number) => (other: Element) => compareDocumentPosition(other, start) === side;
  switch (word) {
    case "closest":
      return css ? [closest(element, matching(css))] : undefined;
    case "find":
      return css ? queryAll(start, css).slice(0, 1) : undefined;
    case "findAll":
      return css ? queryAll(start, css) : undefined;
    case "next":
    case "nextElementSibling":
      return [css ? queryAll(root, css).find(lies(AFTER)) : nextElementSibling(start)];
    case "previous":
    case "previousElementSibling":
      return [css ? queryAll(root, css).findLast(lies(BEFORE)) : prevElementSibling(start)];
    case "document":
    case "window":
      return [document];
    case "body":
      return [partOf(document, "body")];
    case "root":
      return [root];
    case "host":
      return [root instanceof ShadowRoot ? root.parent : undefined];
    default:
      return undefined;
  }
}

/**
 * What an extended selector finds from `start`: first what htmx's own words do, then the CSS. `self` is what `this` means,
 * and `tree` where CSS is matched.
 */
export function findAll(
  runtime: Runtime,
  start: ParentNode,
  selector: string,
  self: readonly Element[] = [],
  tree = treeOf(start),
): ParentNode[] {
  const isGlobal = selector.startsWith("global ");
  const root = isGlobal ? runtime.document : tree;
  const css: string[] = [];
  const found: ParentNode[] = [];
  for (const part of partsOf(isGlobal ? selector.slice("global ".length) : selector)) {
    const nodes = part.whole === "this" ? self : relative(runtime, start, root, part);
    if (!nodes) css.push(part.whole);
    for (const node of nodes ?? []) if (node) found.push(node);
  }
  const all = css.length > 0 ? found.concat(queryAll(root, css.join())) : found;
  return all.length > 1 ? [...new Set(all)] : all;
}

export const findElements = (...args: Parameters<typeof findAll>): Element[] => findAll(...args).filter(isElement);
