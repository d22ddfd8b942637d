import type { Element } from "domhandler";
import { tagOf } from "../dom/describe.ts";
import type { HtmlDocument } from "../dom/nodes.ts";
import type { Driver, Intent, NoEffect } from "../drivers/driver.ts";
import { didYouMean, quote } from "../errors/wording.ts";
import { fieldType, isButton, isCheckable, isReadOnly, isSubmitButton, isTextField } from "../forms/controls.ts";
import { implicitSubmission } from "../forms/implicit-submission.ts";
import { isDropDown } from "../forms/options.ts";
import { controlsOf, formOwner } from "../forms/owner.ts";
import { expectedFormat, typedValue } from "../forms/sanitize.ts";
import { currentValue, setState } from "../forms/state.ts";
import { LINK } from "../locate/kinds.ts";
import { lacksForm } from "./activate.ts";
import { arrowAction } from "./arrow-keys.ts";
import { nextTabStop } from "./tab-order.ts";
import { closeTopmost, stageOf } from "./top-layer.ts";

const NAMED_KEYS = [
  ..."Enter Escape Tab Backspace Delete Insert Home End PageUp PageDown ArrowUp ArrowDown ArrowLeft ArrowRight".split(
    " ",
  ),
  ..."Shift Control Alt Meta CapsLock ContextMenu Space".split(" "),
  ...Array.from({ length: 12 }, (_, index) => `F${index + 1}`),
];

const isCharacter = (key: string): boolean => [...key].length === 1;

/** The key as `KeyboardEvent.key` spells it. An unknown name is a `TypeError`. */
export function keyValue(key: string): string {
  if (key === "Space") return " ";
  if (isCharacter(key) || NAMED_KEYS.includes(key)) return key;
  throw new TypeError(
    `${quote(key)} is no key: give one character, or a name such as "Enter".${didYouMean(key, NAMED_KEYS)}`,
  );
}

/** Submits the form of `field` as Enter does. */
export function submitImplicitly(driver: Driver, field: Element, intent: Intent): NoEffect {
  const form = formOwner(field);
  if (!form) return lacksForm(field);
  const way = implicitSubmission(form, field);
  if ("blocked" in way) return `Enter does not submit ${tagOf(form)}: ${way.blocked}`;
  return way.button ? driver.click(way.button, intent) : driver.submit(form, undefined, intent);
}

/** The caret is at the end of the value, where `fillIn` leaves it. */
function typeInto(driver: Driver, field: Element, key: string): void {
  const before = currentValue(field);
  const edited = key === "Backspace" ? [...before].slice(0, -1).join("") : before + (key === "Enter" ? "\n" : key);
  const value = typedValue(field, edited);
  if (value === before || expectedFormat(field, edited)) return;
  setState(field, { value });
  driver.changed(field);
}

/** What a browser does for a key that no script has cancelled. */
export function keyAction(
  driver: Driver,
  document: HtmlDocument,
  element: Element,
  key: string,
  intent: Intent,
): NoEffect {
  const type = fieldType(element);
  const isPressable = isButton(element) || element.name === "summary";
  const takesText = (isTextField(element) || type === "textarea") && !isReadOnly(element);
  if (key === "Escape" && type === "search" && takesText && currentValue(element) !== "") {
    setState(element, { value: "" });
    driver.changed(element);
  } else if (key === "Escape") closeTopmost(stageOf(driver, document));
  else if (key.startsWith("Arrow")) arrowAction(driver, element, key, intent);
  else if (key === "Tab") driver.focus(nextTabStop(document, element));
  else if (key === "Enter" && (isPressable || LINK.includes(element))) return driver.click(element, intent);
  else if (key === " " && (isPressable || isCheckable(element))) return driver.click(element, intent);
  else if (key === "Enter" && element.name === "input") {
    // On these two, Enter opens a picker.
    if (type !== "file" && type !== "color") return submitImplicitly(driver, element, intent);
  } else if (key === "Enter" && type === "select") {
    // It opens a drop-down. In a list box it can only press the default button.
    const form = isDropDown(element) ? undefined : formOwner(element);
    if (form && controlsOf(form).some(isSubmitButton)) return submitImplicitly(driver, element, intent);
  } else if (takesText && (isCharacter(key) || key === "Backspace" || key === "Enter")) typeInto(driver, element, key);
  return undefined;
}
