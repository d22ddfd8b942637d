import type { Element } from "domhandler";
import { setState } from "../dom/field-state.ts";
import { ownHiding } from "../dom/visibility.ts";
import { fieldType, isDisabled, isReadOnly } from "../forms/controls.ts";
import { isFocusable } from "../forms/focusable.ts";
import { boundsOf, decimal, decimalSum, NUMERIC_TYPES } from "../forms/numeric.ts";
import { isDropDown, optionsOf } from "../forms/options.ts";
import { radioGroup } from "../forms/owner.ts";
import { sanitize } from "../forms/sanitize.ts";
import { currentValue, selectedOptions, setSelection } from "../forms/state.ts";
import type { PageEvents } from "./page-events.ts";

type Direction = 1 | -1;

function moveInGroup(events: PageEvents, radio: Element, direction: Direction): void {
  const group = radioGroup(radio).filter((other) => other === radio || isFocusable(other));
  const next = group.at((group.indexOf(radio) + direction) % group.length);
  if (!next || next === radio) return;
  events.focus(next);
  events.click(next);
}

function moveInSelect(events: PageEvents, select: Element, direction: Direction): void {
  const current = selectedOptions(select).at(direction > 0 ? -1 : 0);
  const options = optionsOf(select).filter(
    (option) => option === current || !(isDisabled(option) || ownHiding(option)),
  );
  const next = current ? options[options.indexOf(current) + direction] : options.at(direction > 0 ? 0 : -1);
  if (!next) return;
  setSelection(select, [next]);
  events.changed(select);
}

function stepValue(events: PageEvents, input: Element, direction: Direction): void {
  const type = NUMERIC_TYPES.get(fieldType(input));
  if (!type || isReadOnly(input)) return;
  const bounds = boundsOf(input, type);
  const { min = -Infinity, max = Infinity, base } = bounds;
  const step = bounds.step ?? (fieldType(input) === "range" ? ((bounds.max ?? 100) - (bounds.min ?? 0)) / 100 : 1);
  const before = currentValue(input);
  const steps = (value: number): number => decimal(decimalSum(value, -base) / step);
  const from = steps(Number(before));
  const moved =
    bounds.step === undefined ? from + direction : direction > 0 ? Math.floor(from) + 1 : Math.ceil(from) - 1;
  const next = decimalSum(base, Math.min(Math.floor(steps(max)), Math.max(Math.ceil(steps(min)), moved)) * step);
  const value = sanitize(input, String(next));
  if (before !== "" && Math.sign(Number(value) - Number(before)) !== direction) return;
  setState(input, { value });
  events.changed(input);
}

/** What an arrow key does in a radio group, a select, a number or a range. */
export function arrowAction(events: PageEvents, element: Element, key: string): void {
  const type = fieldType(element);
  const isVertical = key === "ArrowUp" || key === "ArrowDown";
  const inList = key === "ArrowDown" || key === "ArrowRight" ? 1 : -1;
  if (type === "radio") moveInGroup(events, element, inList);
  else if (type === "select" && (isVertical || isDropDown(element))) moveInSelect(events, element, inList);
  else if (type === "range" || (type === "number" && isVertical))
    stepValue(events, element, key === "ArrowUp" || key === "ArrowRight" ? 1 : -1);
}
