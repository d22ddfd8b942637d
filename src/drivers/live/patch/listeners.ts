import type { Element, ParentNode } from "domhandler";
import { hasAttribute, rootOf } from "../../../dom/nodes.ts";
import { descendants } from "../../../dom/walk.ts";

const PAGE_WIDE = ["phx-click-away", "phx-window-keydown", "phx-window-keyup"];

/** The page-wide bindings that each page has had at some time. Most have none, and so need no search at every event. */
const seen = new WeakMap<ParentNode, Set<string>>();

/** To be called for each element that is new or whose attributes have changed. */
export function noteListener(element: Element): void {
  for (const name of PAGE_WIDE) {
    if (!hasAttribute(element, name)) continue;
    const root = rootOf(element);
    seen.set(root, (seen.get(root) ?? new Set<string>()).add(name));
  }
}

/** The elements with a page-wide binding, in document order. */
export const listenersOf = (document: ParentNode, name: string): Element[] =>
  seen.get(document)?.has(name) ? descendants(document).filter((element) => hasAttribute(element, name)) : [];
