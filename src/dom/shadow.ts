// The flat tree: a page as it is drawn, with each shadow tree in its host and the host's children in its slots.
import type { ChildNode, Element, ParentNode } from "domhandler";
import { addTo, memoized } from "../support/objects.ts";
import {
  contentOf,
  derived,
  HTML_NAMESPACE,
  isElement,
  isHtml,
  isText,
  keyword,
  ShadowRoot,
  shadowRootOf,
  treeOf,
} from "./nodes.ts";
import type { Test } from "./walk.ts";
import { descendants } from "./walk.ts";

const BUILT_IN_HOSTS = new Set(
  "article aside blockquote body div footer h1 h2 h3 h4 h5 h6 header main nav p section span".split(" "),
);

/** Whether the parser makes a shadow tree of a `<template>` that it puts into `parent`. */
export function declaresShadow(template: Element, parent: ParentNode): parent is Element {
  const mode = keyword(template, "shadowrootmode");
  if ((mode !== "open" && mode !== "closed") || !isElement(parent) || shadowRootOf(parent)) return false;
  return parent.namespace === HTML_NAMESPACE && (BUILT_IN_HOSTS.has(parent.name) || parent.name.includes("-"));
}

/** The children of `parent`, after those of its shadow tree. */
export function childrenWithShadow(parent: ParentNode): readonly ChildNode[] {
  const shadow = shadowRootOf(parent);
  return shadow ? [...shadow.children, ...parent.children] : parent.children;
}

interface Slotting {
  readonly slots: Map<ChildNode, Element>;
  readonly assigned: Map<Element, ChildNode[]>;
}

function assignSlots(shadow: ShadowRoot): Slotting {
  const slotting: Slotting = { slots: new Map(), assigned: new Map() };
  const own = descendants(shadow).filter((element) => isHtml(element, "slot") && treeOf(element) === shadow);
  const byName = new Map(own.toReversed().map((slot) => [slot.attribs.name ?? "", slot]));
  for (const child of shadow.parent.children) {
    const name = isElement(child) && contentOf(child) !== shadow ? (child.attribs.slot ?? "") : isText(child) && "";
    const slot = name === false ? undefined : byName.get(name);
    if (!slot) continue;
    slotting.slots.set(child, slot);
    addTo(slotting.assigned, slot, child);
  }
  return slotting;
}

const slottings = (): Map<ShadowRoot, Slotting> => new Map();

const slottingOf = (shadow: ShadowRoot): Slotting => memoized(derived(shadow, slottings), shadow, assignSlots);

/** What is drawn inside `parent`. */
export function flatChildren(parent: ParentNode): readonly ChildNode[] {
  const shadow = shadowRootOf(parent);
  if (shadow) return shadow.children;
  const tree = (parent as Element).name === "slot" ? treeOf(parent) : undefined;
  return (tree instanceof ShadowRoot && slottingOf(tree).assigned.get(parent as Element)) || parent.children;
}

/** The children of `parent` that are not in the flat tree: those that no slot takes, or a slot's unused default. */
export function undrawnChildren(parent: ParentNode): readonly ChildNode[] {
  const shadow = shadowRootOf(parent);
  if (!shadow) return flatChildren(parent) === parent.children ? [] : parent.children;
  const { slots } = slottingOf(shadow);
  return parent.children.filter((child) => !slots.has(child));
}

/** The element that `node` is drawn in or, if it is not drawn, its parent. */
export function flatParent(node: ChildNode): Element | undefined {
  const { parent } = node;
  if (!parent) return undefined;
  if (!isElement(parent)) return parent instanceof ShadowRoot ? parent.parent : undefined;
  const shadow = shadowRootOf(parent);
  return (shadow && slottingOf(shadow).slots.get(node)) ?? parent;
}

/** As `closest`, on the path that a click takes. */
export function flatClosest(element: Element | undefined, test: Test): Element | undefined {
  let candidate = element;
  while (candidate && !test(candidate)) candidate = flatParent(candidate);
  return candidate;
}

/** The elements that are drawn inside `parent`, in that order. */
export function flatDescendants(parent: ParentNode, found: Element[] = []): Element[] {
  for (const child of flatChildren(parent)) {
    if (!isElement(child)) continue;
    found.push(child);
    flatDescendants(child, found);
  }
  return found;
}

/** The element, and all that it is drawn in. */
export function withFlatAncestors(element: Element | undefined): Element[] {
  const elements: Element[] = [];
  for (let at = element; at; at = flatParent(at)) elements.push(at);
  return elements;
}
