import type { Element, ParentNode } from "domhandler";
import { isElement, treeOf } from "../../../../dom/nodes.ts";
import { isOnPage } from "../../../common/lookup.ts";
import type { Runtime } from "../../runtime.ts";
import { findAll as findInTree } from "../../selectors.ts";

/** An element that a swap has taken off the page still looks on the page. In htmx 2 it finds only what left with it. */
export function findAll(
  runtime: Runtime,
  start: ParentNode,
  selector: string,
  self?: readonly Element[],
): ParentNode[] {
  const { document } = runtime;
  return findInTree(runtime, start, selector, self, isOnPage(start, document) ? treeOf(start) : document);
}

export const findElements = (...args: Parameters<typeof findAll>): Element[] => findAll(...args).filter(isElement);
