import type { AnyNode, Element, ParentNode } from "domhandler";
import { addTo } from "../support/objects.ts";
import { derived, HtmlDocument, isElement, isHtml, shadowRootOf, treeOf } from "./nodes.ts";
import { Selection } from "./selection.ts";

export type Test = (element: Element) => boolean;

function collect(parent: ParentNode, found: Element[]): Element[] {
  const shadow = shadowRootOf(parent);
  if (shadow) collect(shadow, found);
  const { children } = parent;
  for (let index = 0; index < children.length; index++) {
    const child = children[index] as AnyNode;
    if (!isElement(child)) continue;
    found.push(child);
    collect(child, found);
  }
  return found;
}

const anyElement: Test = () => true;

/** The elements below `parent`, in document order. Those of a shadow tree follow its host. */
export const descendants = (parent: ParentNode): readonly Element[] => descendantsWhere(parent, anyElement);

/**
 * Those of them that pass `test`. A document keeps the answer, so the test must be a constant
 * that reads nothing but the element's own name and attributes.
 */
export function descendantsWhere(parent: ParentNode, test: Test): readonly Element[] {
  const selections = parent instanceof HtmlDocument ? parent.selections : undefined;
  const kept = selections?.get(test)?.elements;
  if (kept) return kept;
  const found = test === anyElement ? collect(parent, []) : descendants(parent).filter(test);
  selections?.set(test, new Selection(found, (element) => test(element) && contains(parent, element)));
  return found;
}

export const withDescendants = (element: Element): Element[] => collect(element, [element]);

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

const hasId: Test = ({ attribs }) => attribs.id !== undefined;

/** The elements below `root` that have this id. Unlike an index, the list that it reads outlasts a change. */
export const allWithId = (root: ParentNode, id: string): Element[] =>
  descendantsWhere(root, hasId).filter(({ attribs }) => attribs.id === id);

function indexIds(root: ParentNode): Map<string, Element[]> {
  const index = new Map<string, Element[]>();
  for (const element of descendantsWhere(root, hasId))
    if (element.attribs.id) addTo(index, element.attribs.id, element);
  return index;
}

/** The first element with this id in the document or shadow tree that `node` is in. */
export function elementById(node: ParentNode, id: string): Element | undefined {
  const tree = treeOf(node);
  return derived(tree, indexIds)
    .get(id)
    ?.find((element) => treeOf(element) === tree);
}

/** `element`, and then each element around it. */
export function withAncestors(element: Element): Element[] {
  const elements: Element[] = [];
  for (let at: Element | undefined = element; at; at = parentElement(at)) elements.push(at);
  return elements;
}
