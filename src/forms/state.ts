import type { Element } from "domhandler";
import { displacedRadios } from "../dom/exclusive.ts";
import type { ChosenFile } from "../dom/field-state.ts";
import { clearState, setState, stateOf, stateVersion } from "../dom/field-state.ts";
import { derived, hasAttribute } from "../dom/nodes.ts";
import { inputCaption } from "../dom/read-text.ts";
import { childText } from "../dom/text.ts";
import { ancestor } from "../dom/walk.ts";
import { memoized } from "../support/objects.ts";
import { fieldType, isCheckable } from "./controls.ts";
import { defaultSelection, optionsOf, optionValue } from "./options.ts";
import { radioGroup } from "./owner.ts";
import { sanitize } from "./sanitize.ts";

/** The fields of forms that the visitor has tried to submit. */
export const wasSubmitted = new WeakSet<Element>();

/** Returns a field to what its markup says. */
export function resetField(field: Element): void {
  clearState(field);
  displacedRadios.delete(field);
  if (field.name === "select") for (const option of optionsOf(field)) clearState(option);
}

export const filesOf = (input: Element): readonly ChosenFile[] => stateOf(input)?.files ?? [];

/** The current value of a field, button or option, as its `value` property gives it. */
export function currentValue(element: Element): string {
  if (element.name === "option") return optionValue(element);
  const type = fieldType(element);
  if (type === "select") return selectedOptions(element).map(optionValue)[0] ?? "";
  if (type === "file") return filesOf(element)[0]?.name ?? "";
  if (isCheckable(element)) return element.attribs.value ?? "on";
  const given = stateOf(element)?.value;
  return given ?? sanitize(element, type === "textarea" ? childText(element) : (element.attribs.value ?? ""));
}

/** What a control submits: as `currentValue`, but a submit input without a value sends its caption. */
export const submittedValue = (control: Element): string =>
  fieldType(control) === "submit" ? (inputCaption(control) ?? "") : currentValue(control);

interface GroupState {
  readonly version: number;
  readonly checked: Element | undefined;
}

/** Kept, or asking each button of a group would read the whole group each time. */
const groupStates = (): Map<readonly Element[], GroupState> => new Map();

const isCheckedByMarkup = (radio: Element): boolean => hasAttribute(radio, "checked") && !displacedRadios.has(radio);

/** The checked button in the group of `radio`. */
export function checkedRadio(radio: Element): Element | undefined {
  const group = radioGroup(radio);
  const states = derived(radio, groupStates);
  const kept = states.get(group);
  if (kept?.version === stateVersion()) return kept.checked;
  const chosen = group.find((each) => stateOf(each)?.checked) ?? group.findLast(isCheckedByMarkup);
  const checked = chosen && stateOf(chosen)?.checked !== false ? chosen : undefined;
  states.set(group, { version: stateVersion(), checked });
  return checked;
}

export function isChecked(input: Element): boolean {
  const chosen = stateOf(input)?.checked;
  if (chosen !== undefined) return chosen;
  return hasAttribute(input, "checked") && (fieldType(input) !== "radio" || checkedRadio(input) === input);
}

export function setChecked(input: Element, checked: boolean): void {
  const other = checked && fieldType(input) === "radio" ? checkedRadio(input) : undefined;
  if (other) setState(other, { checked: false });
  setState(input, { checked });
}

const defaultSelections = (): Map<Element, Set<Element>> => new Map();

function isSelected(option: Element): boolean {
  const chosen = stateOf(option)?.selected;
  if (chosen !== undefined) return chosen;
  const select = ancestor(option, "select");
  if (!select) return hasAttribute(option, "selected");
  if (stateOf(select)) return false;
  const cache = derived(select, defaultSelections);
  const selection = memoized(cache, select, () => new Set(defaultSelection(select)));
  return selection.has(option);
}

export const selectedOptions = (select: Element): Element[] =>
  stateOf(select) ? optionsOf(select).filter(isSelected) : defaultSelection(select);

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
