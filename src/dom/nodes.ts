import { type AnyNode, Document, type Element, type ParentNode, type Text } from "domhandler";
import { memoized } from "../support/objects.ts";
import type { Selection } from "./selection.ts";
import type { ScriptedRule, Styles } from "./style-properties.ts";

export const HTML_NAMESPACE = "http://www.w3.org/1999/xhtml";
export const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
export const MATHML_NAMESPACE = "http://www.w3.org/1998/Math/MathML";

/** A page's document, with the state that a browser keeps beside the tree. */
export class HtmlDocument extends Document {
  /** What has been derived from the tree since it last changed, by the function that derived it. */
  readonly derived = new Map<unknown, unknown>();
  /** Lists of elements that outlast small changes, by the test that chose them. */
  readonly selections = new Map<unknown, Selection>();
  /** Elements whose state or attributes the visitor changed. */
  readonly touched = new Set<Element>();
  /** Open popovers and modal dialogs, oldest first. */
  readonly topLayer = new Set<Element>();
  /** How deep its elements may come to be nested by changes. */
  maxDepth = Infinity;
  /** Whether anything has had the focus since the page loaded. */
  hadFocus = false;
  focused: Element | undefined = undefined;
  /** The field that the visitor changed last. */
  lastChanged: Element | undefined = undefined;
  /** What the visitor last clicked or went to. If the focus is elsewhere, a script or a key has moved it. */
  aimedAt: Element | undefined = undefined;
  /** What the pointer is over. */
  hovered: Element | undefined = undefined;
  /** What the URL's fragment named when the visitor came to it. */
  target: Element | undefined = undefined;
  /** Whether the visitor last used the pointer, and not a key. */
  usesPointer = false;
  /** What its style sheets make of its elements, if they are read. */
  styles: Styles | undefined = undefined;
  /** A rule of a simulated script's own sheet, which counts whether the page's sheets are read or not. */
  scriptedRule: ScriptedRule | undefined = undefined;
  /** In a real browser: the elements that it finds to match a pseudo-class, by its selector. */
  reportedStates: ReadonlyMap<string, ReadonlySet<Element>> | undefined = undefined;
}

/** A shadow tree. Its parent is its host, though it is none of the host's children. */
export class ShadowRoot extends Document {
  declare parent: Element;
}

type Host = ParentNode & { shadowRoot?: ShadowRoot };

export const shadowRootOf = (node: ParentNode): ShadowRoot | undefined => (node as Host).shadowRoot;

export const isElement = (node: AnyNode): node is Element => (node as Element).attribs !== undefined;

export const isText = (node: AnyNode): node is Text => node.type === "text";

/** Whether `element` is the HTML element `name`, and not one of that name in SVG or MathML. */
export const isHtml = (element: Element, name: string): boolean =>
  element.name === name && element.namespace === HTML_NAMESPACE;

export const isQuirks = (document: HtmlDocument): boolean => document["x-mode"] === "quirks";

export const hasAttribute = (element: Element, name: string): boolean => element.attribs[name] !== undefined;

/** An enumerated attribute's value, which HTML compares without regard to case. */
export const keyword = (element: Element, name: string): string | undefined => element.attribs[name]?.toLowerCase();

/** The words of a space-separated attribute. */
export const tokens = (element: Element, name: string): string[] =>
  element.attribs[name]?.match(/[^\t\n\f\r ]+/g) ?? [];

// A template's content is kept out of `children`, so that no walk or selector meets it.
const templateContents = new WeakMap<Element, Document>();

/** The inert fragment of a `<template>`. */
export function templateContent(template: Element): Document {
  let content = templateContents.get(template);
  if (!content) {
    content = new Document([]);
    templateContents.set(template, content);
  }
  return content;
}

/** Makes the content of `template` the shadow tree of `host`. The template stays, so that the markup still shows it. */
export function attachShadow(host: Element, template: Element): void {
  const shadowRoot = Object.assign(new ShadowRoot([]), { parent: host });
  templateContents.set(template, shadowRoot);
  (host as Host).shadowRoot = shadowRoot;
}

/** Where the children of a node are kept. */
export const contentOf = (node: ParentNode): ParentNode =>
  isElement(node) && isHtml(node, "template") ? templateContent(node) : node;

/** The document or shadow tree that `node` is in. Ids, labels and forms do not reach from one to another. */
export function treeOf(node: ParentNode): ParentNode {
  let root = node;
  while (root.parent && isElement(root)) root = root.parent;
  return root;
}

/** The top of the tree that `node` is in, beyond any shadow trees. */
export function rootOf(node: ParentNode): ParentNode {
  let root = node;
  while (root.parent) root = root.parent;
  return root;
}

/** The document that `node` is in, unless it has been removed. */
export function documentOf(node: ParentNode): HtmlDocument | undefined {
  const root = rootOf(node);
  return root instanceof HtmlDocument ? root : undefined;
}

/** `derive(root)` for the tree that `node` is in, worked out once for each version of a document. */
export function derived<Value>(node: ParentNode, derive: (root: ParentNode) => Value): Value {
  const root = rootOf(node);
  if (!(root instanceof HtmlDocument)) return derive(root);
  return memoized(root.derived, derive, () => derive(root)) as Value;
}
