// What scripts do about the focus when they change the page.

import type { Element } from "domhandler";
import type { PageEvents } from "../../default-actions/page-events.ts";
import { focusedElement } from "../../dom/focus.ts";
import { isFocusable } from "../../forms/focusable.ts";
import { isOnPage, withId } from "./lookup.ts";

/** What `element.focus()` does: nothing, if it cannot have the focus. */
export function focusIfAble(events: PageEvents, element: Element | undefined): void {
  if (element && isOnPage(element, events.document) && isFocusable(element)) events.focus(element);
}

/** Runs `change`. If that takes the focused element away, its namesake gets the focus. */
export function keepingFocus(events: PageEvents, change: () => void): void {
  const { document } = events;
  const before = focusedElement(document);
  change();
  if (before && focusedElement(document) !== before) focusIfAble(events, withId(document, before.attribs.id));
}
