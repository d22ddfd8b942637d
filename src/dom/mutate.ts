import type { ChildNode, DataNode, Element, ParentNode } from "domhandler";
import { appendChild, prepend, removeElement } from "domutils";
import { checkRoomFor } from "./depth.ts";
import type { HtmlDocument } from "./nodes.ts";
import { documentOf, isElement } from "./nodes.ts";
import { descendants, withDescendants } from "./walk.ts";

// Every change to a parsed tree is made here, so that nothing derived from it goes stale.

/** `elements` gives those that the change reaches; without it, any may have been. */
function changed(node: ParentNode, elements?: () => readonly Element[]): void {
  const document = documentOf(node);
  if (!document) return;
  const { derived, selections } = document;
  if (derived.size > 0) derived.clear();
  if (selections.size === 0) return;
  const reached = elements?.();
  for (const [test, selection] of selections) if (!reached || !selection.note(reached)) selections.delete(test);
}

const subtree = (node: ChildNode): Element[] => (isElement(node) ? withDescendants(node) : []);

/** Sets an attribute, or removes it when `value` is undefined. */
export function setAttribute(element: Element, name: string, value: string | undefined): void {
  if (element.attribs[name] === value) return;
  if (value === undefined) delete element.attribs[name];
  else element.attribs[name] = value;
  changed(element, () => [element]);
}

/** Sets the data of a text or comment. */
export function setData(node: DataNode, data: string): void {
  if (node.data === data) return;
  node.data = data;
  if (node.parent) changed(node.parent, () => []);
}

/** Takes `node` out of its tree. */
export function remove(node: ChildNode): void {
  if (!node.parent) return;
  changed(node.parent, () => subtree(node));
  removeElement(node);
}

/** Puts or moves `node` before `reference`, or at the end of `parent`. */
export function insert(parent: ParentNode, node: ChildNode, reference?: ChildNode | null): void {
  if (node.parent !== parent) checkRoomFor(node, parent);
  remove(node);
  if (reference) prepend(reference, node);
  else appendChild(parent, node);
  changed(parent, () => subtree(node));
}

/** Makes these the children of `parent`, all at once. Each must be new or already its child. */
export function setChildren(parent: ParentNode, children: ChildNode[]): void {
  for (const child of children) if (child.parent !== parent) checkRoomFor(child, parent);
  const wasEmpty = parent.children.length === 0;
  for (const old of parent.children) old.parent = old.prev = old.next = null;
  parent.children = children;
  children.forEach((child, index) => {
    child.parent = parent;
    child.prev = children[index - 1] ?? null;
    child.next = children[index + 1] ?? null;
  });
  changed(parent, wasEmpty ? () => descendants(parent) : undefined);
}

/** Notes that the visitor, not the server, changed `element`. */
export function touch(element: Element): void {
  documentOf(element)?.touched.add(element);
}

/** Puts a popover or dialog in the top layer, or takes it out. Gives whether that changed anything. */
export function setInTopLayer(document: HtmlDocument, element: Element, isIn: boolean): boolean {
  if (document.topLayer.has(element) === isIn) return false;
  document.topLayer[isIn ? "add" : "delete"](element);
  changed(document, () => []);
  return true;
}

/** Notes that the page looks different, though its tree is the same. */
export const invalidate = (document: HtmlDocument): void => changed(document, () => []);
