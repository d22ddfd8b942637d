import type { Element } from "domhandler";
import { tagOf } from "../dom/describe.ts";
import { bodyOf, focusedElement } from "../dom/focus.ts";
import { documentOf } from "../dom/nodes.ts";
import { fieldType, isButton, isCheckable, isSubmitButton, TYPED_TYPES } from "../forms/controls.ts";
import { isFocusable } from "../forms/focusable.ts";
import { fieldForEnter, implicitSubmission } from "../forms/implicit-submission.ts";
import { isDropDown } from "../forms/options.ts";
import { controlsOf, formOwner } from "../forms/owner.ts";
import { LINK } from "../locate/kinds.ts";
import type { Keystroke } from "../tab/keys.ts";
import { ENTER } from "../tab/keys.ts";
import type { NoEffect } from "../tab/tab.ts";
import { lacksForm } from "./activate.ts";
import { arrowAction } from "./arrow-keys.ts";
import { editText } from "./edit-text.ts";
import type { PageEvents } from "./page-events.ts";
import { nextTabStop } from "./tab-order.ts";
import { closeTopmost } from "./top-layer.ts";

/** Submits the form of `field` as Enter does. */
function submitImplicitly(events: PageEvents, field: Element): NoEffect {
  const form = formOwner(field);
  if (!form) return lacksForm(field);
  const way = implicitSubmission(form, field);
  if ("blocked" in way) return `Enter does not submit ${tagOf(form)}: ${way.blocked}`;
  return way.button ? events.click(way.button) : events.submit(form, undefined);
}

/** Submits the form that `field` was changed in, from the field where a person would press Enter. */
export function submitFrom(events: PageEvents, field: Element): NoEffect {
  if (isFocusable(field)) events.focus(field);
  const act = (): NoEffect => submitImplicitly(events, fieldForEnter(field));
  // Only where a person would really press Enter does the page hear the key.
  return TYPED_TYPES.has(fieldType(field)) ? events.press(field, ENTER, act) : act();
}

function enterAction(events: PageEvents, element: Element): NoEffect {
  const type = fieldType(element);
  if (isPressable(element) || LINK.includes(element)) return events.click(element);
  // On these two, Enter opens a picker.
  if (element.name === "input" && type !== "file" && type !== "color") return submitImplicitly(events, element);
  // It opens a drop-down. In a list box it can only press the default button.
  const form = type === "select" && !isDropDown(element) ? formOwner(element) : undefined;
  return form && controlsOf(form).some(isSubmitButton) ? submitImplicitly(events, element) : undefined;
}

const isPressable = (element: Element): boolean => isButton(element) || element.name === "summary";

function tab(events: PageEvents, element: Element, direction: 1 | -1): void {
  const { document, tabStart } = events;
  const from = element.name === "body" && tabStart && documentOf(tabStart) ? tabStart : element;
  events.focus(nextTabStop(document, from, direction));
  // Past the last stop, the next Tab begins anew.
  events.tabStart = undefined;
}

/** What a browser does for a key that no script has cancelled. */
export function keyAction(events: PageEvents, element: Element, stroke: Keystroke): NoEffect {
  const { key, modifiers } = stroke;
  if (editText(events, element, stroke)) return undefined;
  const isShortcut = modifiers.some((modifier) => modifier !== "Shift");
  if (key === " " && (isPressable(element) || isCheckable(element))) return events.click(element);
  if (key === "Enter" && (!isShortcut || LINK.includes(element))) return enterAction(events, element);
  if (isShortcut) return undefined;
  if (key === "Escape") closeTopmost(events);
  else if (key.startsWith("Arrow")) arrowAction(events, element, key);
  else if (key === "Tab") tab(events, element, modifiers.includes("Shift") ? -1 : 1);
  return undefined;
}

/** Presses each key where the last has left the focus. They come too quickly for a delay to run out between them. */
export function typeKeys(events: PageEvents, field: Element, strokes: readonly Keystroke[]): void {
  events.selectedField = undefined;
  strokes.forEach((stroke, index) => {
    const target = index === 0 ? field : (focusedElement(events.document) ?? bodyOf(events.document));
    events.press(target, stroke, () => keyAction(events, target, stroke));
  });
}
