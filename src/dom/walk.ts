import type { AnyNode, Element, ParentNode } from "domhandler";
import { derived, isElement, isHtml } from "./nodes.ts";

export type Test = (element: Element) => boolean;

function collect(parent: ParentNode, found: Element[]): Element[] {
  for (const child of parent.children) {
    if (!isElement(child)) continue;
    found.push(child);
    if (child.children.length > 0) collect(child, found);
  }
  return found;
}

const allElements = (root: ParentNode): Element[] => collect(root, []);

/** The elements below `parent`, in document order. */
export const descendants = (parent: ParentNode): readonly Element[] =>
  parent.parent ? allElements(parent) : derived(parent, allElements);

export const childElements = (parent: ParentNode): Element[] => parent.children.filter(isElement);

export const parentElement = ({ parent }: AnyNode): Element | undefined =>
  parent && isElement(parent) ? parent : undefined;

/** `element` or its nearest ancestor that passes the test. */
export function closest(element: Element | undefined, test: Test): Element | undefined {
  let candidate = element;
  while (candidate && !test(candidate)) candidate = parentElement(candidate);
  return candidate;
}

/** The nearest HTML element `name` around `element`. */
export const ancestor = (element: Element, name: string): Element | undefined =>
  closest(parentElement(element), (candidate) => isHtml(candidate, name));

/** The first child of `parent` that is the HTML element `name`. */
export const firstChild = (parent: ParentNode, name: string): Element | undefined =>
  parent.children.find((child): child is Element => isElement(child) && isHtml(child, name));

/** Whether `node` is `container` or lies within it. */
export function contains(container: ParentNode, node: AnyNode): boolean {
  for (let current: AnyNode | null = node; current; current = current.parent) {
    if (current === container) return true;
  }
  return false;
}

function indexIds(root: ParentNode): Map<string, Element> {
  const index = new Map<string, Element>();
  for (const element of descendants(root)) {
    const { id } = element.attribs;
    if (id && !index.has(id)) index.set(id, element);
  }
  return index;
}

/** The first element with this id in the tree that `node` is in. */
export const elementById = (node: ParentNode, id: string): Element | undefined => derived(node, indexIds).get(id);
