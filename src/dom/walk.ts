import type { AnyNode, Element, ParentNode } from "domhandler";
import { derived, isElement, isHtml } from "./nodes.ts";

export type Test = (element: Element) => boolean;

function collect(parent: ParentNode, found: Element[]): Element[] {
  const { children } = parent;
  for (let index = 0; index < children.length; index++) {
    const child = children[index] as AnyNode;
    if (!isElement(child)) continue;
    found.push(child);
    collect(child, found);
  }
  return found;
}

const allElements = (root: ParentNode): Element[] => collect(root, []);

/** The elements below `parent`, in document order. */
export const descendants = (parent: ParentNode): readonly Element[] =>
  parent.parent ? allElements(parent) : derived(parent, allElements);

const selections = (): Map<Test, readonly Element[]> => new Map();

/** The elements below `parent` that pass `test`, which reads only the markup: a document remembers the answer. */
export function descendantsWhere(parent: ParentNode, test: Test): readonly Element[] {
  if (parent.parent) return allElements(parent).filter(test);
  const known = derived(parent, selections);
  const found = known.get(test) ?? descendants(parent).filter(test);
  known.set(test, found);
  return found;
}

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
