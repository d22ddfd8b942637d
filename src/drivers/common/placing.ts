// How scripts put content into the page.

import { type ChildNode, Document, type Element, type ParentNode } from "domhandler";
import { createText } from "../../dom/create.ts";
import { stateOf } from "../../dom/field-state.ts";
import { insert, remove, setAttribute, setChildren } from "../../dom/mutate.ts";
import { hasAttribute } from "../../dom/nodes.ts";
import { descendants } from "../../dom/walk.ts";
import { fieldType } from "../../forms/controls.ts";
import { setChecked } from "../../forms/state.ts";

/** A fragment of these nodes, taken from where they are. */
export function fragmentOf(nodes: readonly ChildNode[]): Document {
  const fragment = new Document([]);
  for (const node of [...nodes]) insert(fragment, node);
  return fragment;
}

/** Where content goes: as `insertAdjacentHTML` names it, or in place of the children or of the element itself. */
export type Position = "beforebegin" | "afterbegin" | "beforeend" | "afterend" | "innerHTML" | "outerHTML";

export const isPosition = (style: string): style is Position =>
  /^((before|after)(begin|end)|(inner|outer)HTML)$/.test(style);

/** Moves the children of `content` into the page. Gives them. */
export function place(target: Element, position: Position, content: ParentNode): ChildNode[] {
  const nodes = content.children;
  const radios = descendants(content).filter(
    (each) => fieldType(each) === "radio" && hasAttribute(each, "checked") && !stateOf(each),
  );
  setChildren(content, []);
  const isInside = position === "afterbegin" || position === "beforeend" || position === "innerHTML";
  const parent = isInside ? target : target.parent;
  if (!parent) return [];
  if (position === "innerHTML") for (const child of target.children.toReversed()) remove(child);
  const before = { afterbegin: target.children[0], afterend: target.next, beforebegin: target, outerHTML: target }[
    position as string
  ];
  for (const node of nodes) insert(parent, node, before);
  if (position === "outerHTML") remove(target);
  // A checked radio button that joins a group takes the choice from the others.
  for (const radio of radios) setChecked(radio, true);
  return nodes;
}

export function replaceWith(old: Element, replacement: Element): void {
  if (old.parent && old !== replacement) insert(old.parent, replacement, old);
  if (old !== replacement) remove(old);
}

/** Gives `element` the attributes of `source`, and no others. Gives the names of those that changed. */
export function takeAttributes(element: Element, source: Element): string[] {
  const names = new Set([...Object.keys(source.attribs), ...Object.keys(element.attribs)]);
  const changed = [...names].filter((name) => element.attribs[name] !== source.attribs[name]);
  for (const name of changed) setAttribute(element, name, source.attribs[name]);
  return changed;
}

/** As an assignment to `textContent`. */
export function setText(element: Element, text: string): void {
  place(element, "innerHTML", fragmentOf(text ? [createText(text)] : []));
}
