import type { ChildNode, Element, ParentNode } from "domhandler";
import { appendChild, prepend, removeElement } from "domutils";
import { documentOf } from "./nodes.ts";

/** Every change to a parsed tree ends here, so that nothing derived from it goes stale. */
export function treeChanged(node: ParentNode): void {
  const derived = documentOf(node)?.derived;
  if (derived?.size) derived.clear();
}

/** Sets an attribute, or removes it when `value` is undefined. */
export function setAttribute(element: Element, name: string, value: string | undefined): void {
  if (element.attribs[name] === value) return;
  if (value === undefined) delete element.attribs[name];
  else element.attribs[name] = value;
  treeChanged(element);
}

/** Takes `node` out of its tree. */
export function remove(node: ChildNode): void {
  if (!node.parent) return;
  treeChanged(node.parent);
  removeElement(node);
}

/** Puts or moves `node` before `reference`, or at the end of `parent`. */
export function insert(parent: ParentNode, node: ChildNode, reference?: ChildNode | null): void {
  remove(node);
  if (reference) prepend(reference, node);
  else appendChild(parent, node);
  treeChanged(parent);
}

/** Notes that the visitor, not the server, changed `element`. */
export function touch(element: Element): void {
  documentOf(element)?.touched.add(element);
}
