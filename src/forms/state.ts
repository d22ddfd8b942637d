import type { Element } from "domhandler";
import { inputCaption } from "../dom/accessible-name.ts";
import { displacedRadios } from "../dom/exclusive.ts";
import { touch } from "../dom/mutate.ts";
import { derived, hasAttribute } from "../dom/nodes.ts";
import { childText } from "../dom/text.ts";
import { ancestor } from "../dom/walk.ts";
import { fieldType, isCheckable } from "./controls.ts";
import { defaultSelection, optionsOf, optionValue } from "./options.ts";
import { radioGroup } from "./owner.ts";
import { sanitize } from "./sanitize.ts";

/** A file that has been chosen in a file input. */
export interface ChosenFile {
  readonly name: string;
  readonly type: string;
  readonly content: Buffer;
  readonly lastModified: number;
}

/** Where a field departs from its markup. A field that nobody changed has none. */
export interface FieldState {
  readonly value?: string;
  /** The browser put the value back, on a return through the history. */
  readonly restored?: boolean;
  readonly checked?: boolean;
  /** Of a chosen option. Its select has a state too, which ends the default selection. */
  readonly selected?: boolean;
  readonly files?: readonly ChosenFile[];
}

const states = new WeakMap<Element, FieldState>();

export const stateOf = (element: Element): FieldState | undefined => states.get(element);

export function setState(element: Element, state: FieldState): void {
  states.set(element, state);
  touch(element);
}

/** Returns a field to what its markup says. */
export function resetField(field: Element): void {
  states.delete(field);
  displacedRadios.delete(field);
  if (field.name === "select") for (const option of optionsOf(field)) states.delete(option);
}

export const filesOf = (input: Element): readonly ChosenFile[] => states.get(input)?.files ?? [];

/** The current value of a field, button or option, as its `value` property gives it. */
export function currentValue(element: Element): string {
  if (element.name === "option") return optionValue(element);
  const type = fieldType(element);
  if (type === "select") return selectedOptions(element).map(optionValue)[0] ?? "";
  if (type === "file") return filesOf(element)[0]?.name ?? "";
  if (isCheckable(element)) return element.attribs.value ?? "on";
  const given = states.get(element)?.value;
  return given ?? sanitize(element, type === "textarea" ? childText(element) : (element.attribs.value ?? ""));
}

/** What a control submits: as `currentValue`, but a submit input without a value sends its caption. */
export const submittedValue = (control: Element): string =>
  fieldType(control) === "submit" ? (inputCaption(control) ?? "") : currentValue(control);

export function isChecked(input: Element): boolean {
  const chosen = states.get(input)?.checked;
  if (chosen !== undefined) return chosen;
  if (!hasAttribute(input, "checked")) return false;
  if (fieldType(input) !== "radio") return true;
  const group = radioGroup(input);
  if (group.some((radio) => states.get(radio)?.checked)) return false;
  return group.findLast((radio) => hasAttribute(radio, "checked") && !displacedRadios.has(radio)) === input;
}

export function setChecked(input: Element, checked: boolean): void {
  if (checked && fieldType(input) === "radio") {
    for (const other of radioGroup(input).filter(isChecked)) setState(other, { checked: false });
  }
  setState(input, { checked });
}

const defaultSelections = (): Map<Element, Set<Element>> => new Map();

function isSelected(option: Element): boolean {
  const chosen = states.get(option)?.selected;
  if (chosen !== undefined) return chosen;
  const select = ancestor(option, "select");
  if (!select) return hasAttribute(option, "selected");
  if (states.has(select)) return false;
  const cache = derived(select, defaultSelections);
  const selection = cache.get(select) ?? new Set(defaultSelection(select));
  cache.set(select, selection);
  return selection.has(option);
}

export const selectedOptions = (select: Element): Element[] =>
  states.has(select) ? optionsOf(select).filter(isSelected) : defaultSelection(select);

/** Selects these options and no others. */
export function setSelection(select: Element, selection: readonly Element[]): void {
  resetField(select);
  setState(select, {});
  for (const option of selection) setState(option, { selected: true });
}

/** Whether a checkbox or radio button is checked or an option selected; undefined for anything else. */
export function checkedness(element: Element): boolean | undefined {
  if (element.name === "option") return isSelected(element);
  return isCheckable(element) ? isChecked(element) : undefined;
}
