import type { Element } from "domhandler";
import { tagOf } from "../dom/describe.ts";
import {
  fieldType,
  isButton,
  isCheckable,
  isReadOnly,
  isSubmitButton,
  isTextField,
  TYPED_TYPES,
} from "../forms/controls.ts";
import { isFocusable } from "../forms/focusable.ts";
import { fieldForEnter, implicitSubmission } from "../forms/implicit-submission.ts";
import { isDropDown } from "../forms/options.ts";
import { controlsOf, formOwner } from "../forms/owner.ts";
import { expectedFormat, typedValue } from "../forms/sanitize.ts";
import { currentValue, setState } from "../forms/state.ts";
import { LINK } from "../locate/kinds.ts";
import { isCharacter } from "../tab/keys.ts";
import type { NoEffect } from "../tab/tab.ts";
import { lacksForm } from "./activate.ts";
import { arrowAction } from "./arrow-keys.ts";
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
  return TYPED_TYPES.has(fieldType(field)) ? events.press(field, "Enter", act) : act();
}

/** The caret is at the end of the value, where `fillIn` leaves it. */
function typeInto(events: PageEvents, field: Element, key: string): void {
  const before = currentValue(field);
  const edited = key === "Backspace" ? [...before].slice(0, -1).join("") : before + (key === "Enter" ? "\n" : key);
  const value = typedValue(field, edited);
  if (value === before || expectedFormat(field, edited)) return;
  setState(field, { value });
  events.typed(field);
}

/** What a browser does for a key that no script has cancelled. */
export function keyAction(events: PageEvents, element: Element, key: string): NoEffect {
  const type = fieldType(element);
  const isPressable = isButton(element) || element.name === "summary";
  const takesText = (isTextField(element) || type === "textarea") && !isReadOnly(element);
  if (key === "Escape" && type === "search" && takesText && currentValue(element) !== "") {
    setState(element, { value: "" });
    events.typed(element);
  } else if (key === "Escape") closeTopmost(events);
  else if (key.startsWith("Arrow")) arrowAction(events, element, key);
  else if (key === "Tab") events.focus(nextTabStop(events.document, element));
  else if (key === "Enter" && (isPressable || LINK.includes(element))) return events.click(element);
  else if (key === " " && (isPressable || isCheckable(element))) return events.click(element);
  else if (key === "Enter" && element.name === "input") {
    // On these two, Enter opens a picker.
    if (type !== "file" && type !== "color") return submitImplicitly(events, element);
  } else if (key === "Enter" && type === "select") {
    // It opens a drop-down. In a list box it can only press the default button.
    const form = isDropDown(element) ? undefined : formOwner(element);
    if (form && controlsOf(form).some(isSubmitButton)) return submitImplicitly(events, element);
  } else if (takesText && (isCharacter(key) || key === "Backspace" || key === "Enter")) typeInto(events, element, key);
  return undefined;
}
