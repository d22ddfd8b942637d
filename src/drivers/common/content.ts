// What scripts do with the markup of a response, and with the page that it goes into.

import { type ChildNode, Document, type Element, type ParentNode } from "domhandler";
import type { PageEvents } from "../../default-actions/page-events.ts";
import { NestingError } from "../../dom/depth.ts";
import { stateOf } from "../../dom/field-state.ts";
import { focusedElement } from "../../dom/focus.ts";
import { insert, remove, setAttribute, setChildren } from "../../dom/mutate.ts";
import { type HtmlDocument, hasAttribute, isElement, rootOf } from "../../dom/nodes.ts";
import {
  childElements,
  descendants,
  descendantsWhere,
  firstChild,
  type Test,
  withDescendants,
} from "../../dom/walk.ts";
import { ElementError, messageOf } from "../../errors/errors.ts";
import { quote } from "../../errors/wording.ts";
import { fieldType } from "../../forms/controls.ts";
import { isFocusable } from "../../forms/focusable.ts";
import { setChecked } from "../../forms/state.ts";
import { cssTest, selectAll } from "../../locate/css.ts";
import { requestFailure } from "../../net/client/http-client.ts";
import { utf8Text } from "../../net/content/content.ts";
import type { PageResponse } from "../../net/messages.ts";
import { withoutCredentials } from "../../net/urls.ts";
import { type Page, resolveUrl } from "../../tab/page.ts";

export const partOf = (document: ParentNode, name: "head" | "body"): Element =>
  firstChild(childElements(document)[0] as Element, name) ?? (childElements(document)[0] as Element);

/** A script reads a response as UTF-8, whatever it declares. */
export const textOfResponse = ({ body }: PageResponse): string => utf8Text(body);

/** A request as a message names it. */
export const requestLine = ({ request: { method, url } }: Pick<PageResponse, "request">): string =>
  `${method} ${withoutCredentials(url).href}`;

/** Runs `use` on a response. Markup that is too deep is the same error as it is for a navigation. */
export function reading(response: PageResponse, use: () => void): void {
  try {
    use();
  } catch (error) {
    throw error instanceof NestingError ? requestFailure(response.request, error) : error;
  }
}

export function urlOf(page: Page, address: string): URL {
  const url = resolveUrl(page, address);
  if (!url) throw new ElementError(`The page asks for ${quote(address)}, which is not a valid URL.`);
  return url;
}

const hasId: Test = ({ attribs }) => attribs.id !== undefined;

/** As `getElementById`. Unlike an index, the list that it reads outlasts a swap. */
export const withId = (root: ParentNode, id: string | undefined): Element | undefined =>
  id ? descendantsWhere(root, hasId).find(({ attribs }) => attribs.id === id) : undefined;

/** A selector that the page gives is the page's fault, and not the test's. */
function ofThePage<Result>(use: () => Result): Result {
  try {
    return use();
  } catch (error) {
    throw new ElementError(`The page has a selector that a browser would refuse: ${messageOf(error)}`);
  }
}

export function queryAll(root: ParentNode, selector: string): Element[] {
  const id = /^#([a-z_][\w-]*)$/i.exec(selector)?.[1];
  return id
    ? descendantsWhere(root, hasId).filter(({ attribs }) => attribs.id === id)
    : ofThePage(() => selectAll(root, selector));
}

export const matching = (selector: string): Test => ofThePage(() => cssTest(selector));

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
  for (const element of nodes.filter(isElement).flatMap(withDescendants))
    if (hasAttribute(element, "checked") && fieldType(element) === "radio" && !stateOf(element))
      setChecked(element, true);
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

/** What `element.focus()` does: nothing, if it cannot have the focus. */
export function focusIfAble(events: PageEvents, element: Element | undefined): void {
  if (element && rootOf(element) === events.document && isFocusable(element)) events.focus(element);
}

/** Runs `change`. If that takes the focused element away, its namesake gets the focus. */
export function keepingFocus(events: PageEvents, change: () => void): void {
  const { document } = events;
  const before = focusedElement(document);
  change();
  if (before && focusedElement(document) !== before) focusIfAble(events, withId(document, before.attribs.id));
}

export const autofocused = (root: ParentNode): Element[] =>
  (isElement(root) ? withDescendants(root) : descendants(root)).filter((element) => hasAttribute(element, "autofocus"));

export const isOnPage = (node: ParentNode, document: HtmlDocument): boolean => rootOf(node) === document;
