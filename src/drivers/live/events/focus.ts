import type { Element } from "domhandler";
import type { PageEvents } from "../../../default-actions/page-events.ts";
import { focusedElement } from "../../../dom/focus.ts";
import { documentOf } from "../../../dom/nodes.ts";
import { childElements, contains, descendants, parentElement, withDescendants } from "../../../dom/walk.ts";
import { isControl } from "../../../forms/controls.ts";
import { isFocusable } from "../../../forms/focusable.ts";
import { isShown } from "./appearance.ts";

// Where the official client puts the focus: for JS commands, and in the hook of <.focus_wrap>, which ships with it.

export const canFocus = (element: Element): boolean =>
  documentOf(element) !== undefined && isFocusable(element) && isShown(element);

const isCandidate = (element: Element): boolean =>
  canFocus(element) && (isControl(element) || element.name === "a" || element.attribs["aria-hidden"] !== "true");

const firstIn = (container: Element): Element | undefined => descendants(container).find(isCandidate);

function lastIn(container: Element): Element | undefined {
  for (const child of childElements(container).reverse()) {
    const found = isCandidate(child) ? child : lastIn(child);
    if (found) return found;
  }
  return undefined;
}

/** A control or link if there is one, else anything with a tab index that is not hidden from screen readers. */
export function firstFocusable(container: Element): Element | undefined {
  const candidates = descendants(container).filter(isCandidate);
  return candidates.find(({ attribs }) => !(Number(attribs.tabindex) < 0)) ?? candidates[0];
}

export const isFocusWrap = ({ attribs }: Element): boolean =>
  (attribs["phx-hook"] ?? attribs["data-phx-hook"]) === "Phoenix.FocusWrap";

/** A wrap takes the focus as it is mounted. */
export function enterWrap(events: PageEvents, wrap: Element): void {
  const focused = focusedElement(events.document);
  const first = focused && contains(wrap, focused) ? undefined : firstIn(wrap);
  if (first) events.focus(first);
}

/** A wrap's first and last children pass the focus on: round to the other end, or inwards. Gives whether the page may change. */
export function keepFocusInWrap(events: PageEvents, from: Element | undefined, to: Element): boolean {
  const wrap = parentElement(to);
  if (!wrap || !isFocusWrap(wrap)) return false;
  const children = childElements(wrap);
  const isStart = to === children[0];
  if (!isStart && to !== children.at(-1)) return false;
  const neighbour = children.at(isStart ? 1 : -2);
  let next: Element | undefined;
  if (from && contains(wrap, from)) next = isStart ? lastIn(wrap) : firstIn(wrap);
  else if (neighbour && isStart) next = withDescendants(neighbour).find(isCandidate);
  else if (neighbour) next = isCandidate(neighbour) ? neighbour : lastIn(neighbour);
  return next !== undefined && events.focus(next);
}
