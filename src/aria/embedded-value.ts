import type { Element } from "domhandler";
import { keyword } from "../dom/nodes.ts";
import { shownTextOf } from "../dom/read-text.ts";
import { withDescendants } from "../dom/walk.ts";
import { fieldType, TEXT_TYPES } from "../forms/controls.ts";
import { optionText } from "../forms/options.ts";
import { currentValue, selectedOptions } from "../forms/state.ts";
import { declaredRole, referencesOf } from "./attributes.ts";

const TEXT_ROLES = new Set(["searchbox", "textbox"]);
const RANGE_ROLES = new Set(["meter", "progressbar", "scrollbar", "slider", "spinbutton"]);

function rangeValue(element: Element, native: string | undefined): string {
  const { "aria-valuetext": text, "aria-valuenow": now } = element.attribs;
  return text ?? (now && Number.isFinite(Number(now)) ? String(Number(now)) : (native ?? ""));
}

const isChosen = (element: Element): boolean =>
  declaredRole(element) === "option" && keyword(element, "aria-selected") === "true";

/** What a control says inside another element's name: its value. Undefined if `element` is no such control. */
export function embeddedValue(element: Element, nameOf: (option: Element) => string): string | undefined {
  const type = fieldType(element);
  const role = declaredRole(element) ?? "";
  if (type === "select" && role === "menu") return "";
  if (type === "select")
    return selectedOptions(element)
      .map((option) => option.attribs["aria-label"] || optionText(option))
      .join(" ");
  if (type === "password") return "•".repeat(currentValue(element).length);
  if (type === "range" || type === "number" || (type !== "" && RANGE_ROLES.has(role)))
    return rangeValue(element, currentValue(element));
  if (type === "textarea" || TEXT_TYPES.has(type)) return currentValue(element);
  if (RANGE_ROLES.has(role) || element.name === "meter" || element.name === "progress")
    return rangeValue(element, element.attribs.value);
  if (role !== "listbox" && role !== "combobox") return TEXT_ROLES.has(role) ? shownTextOf(element) : undefined;
  const chosen = [element, ...referencesOf(element, "aria-owns")].flatMap(withDescendants).filter(isChosen);
  return chosen.length > 0 || role === "listbox" ? chosen.map(nameOf).join(" ") : shownTextOf(element);
}
