import { type ChildNode, Comment, Document, type Element, isComment, type ParentNode } from "domhandler";
import { createElement, createText } from "./create.ts";
import { setState, stateOf } from "./field-state.ts";
import { setChildren } from "./mutate.ts";
import { attachShadow, contentOf, isElement, isText, ShadowRoot } from "./nodes.ts";

function cloneChildren(parent: ParentNode, into: ParentNode): void {
  const copies: ChildNode[] = [];
  for (const child of parent.children) {
    if (isElement(child)) copies.push(cloneElement(child, isElement(into) ? into : undefined));
    else if (isText(child)) copies.push(createText(child.data));
    else if (isComment(child)) copies.push(new Comment(child.data));
  }
  setChildren(into, copies);
}

/** A deep copy, with the state of its fields. */
export function cloneElement(element: Element, host?: Element): Element {
  const copy = createElement(element.name, element.attribs, element.namespace);
  const state = stateOf(element);
  if (state) setState(copy, state);
  if (host && contentOf(element) instanceof ShadowRoot) attachShadow(host, copy);
  cloneChildren(contentOf(element), contentOf(copy));
  return copy;
}

/** A fragment with deep copies of the children of `parent`, or of a template's content. */
export function cloneContent(parent: ParentNode): Document {
  const fragment = new Document([]);
  cloneChildren(contentOf(parent), fragment);
  return fragment;
}

/** The DOM's `isEqualNode`. */
export function isEqualNode(one: ChildNode, other: ChildNode): boolean {
  if (!isElement(one) || !isElement(other))
    return one.type === other.type && "data" in one && "data" in other && one.data === other.data;
  const names = Object.keys(one.attribs);
  return (
    one.name === other.name &&
    one.children.length === other.children.length &&
    names.length === Object.keys(other.attribs).length &&
    names.every((name) => one.attribs[name] === other.attribs[name]) &&
    one.children.every((child, index) => isEqualNode(child, other.children[index] as ChildNode))
  );
}
