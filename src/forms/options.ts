import type { Element } from "domhandler";
import { hasAttribute, isHtml } from "../dom/nodes.ts";
import { gatherText, stripAndCollapse, tidy } from "../dom/text.ts";
import { descendants } from "../dom/walk.ts";
import { integerAttribute, isDisabled } from "./controls.ts";

export const optionsOf = (select: Element): Element[] =>
  descendants(select).filter((element) => isHtml(element, "option"));

export const isMultiple = (field: Element): boolean => hasAttribute(field, "multiple");

/** Whether a select shows one row, and so always has a choice. */
export const isDropDown = (select: Element): boolean =>
  !isMultiple(select) && (integerAttribute(select, "size") ?? 1) <= 1;

/** What an option submits. */
export const optionValue = (option: Element): string => option.attribs.value ?? stripAndCollapse(gatherText(option));

/** What an option shows. */
export const optionText = (option: Element): string => tidy(option.attribs.label || gatherText(option));

/** The options that are selected before anyone has chosen. */
export function defaultSelection(select: Element): Element[] {
  const options = optionsOf(select);
  const marked = options.filter((option) => hasAttribute(option, "selected"));
  if (isMultiple(select)) return marked;
  const chosen = marked.at(-1) ?? (isDropDown(select) ? options.find((option) => !isDisabled(option)) : undefined);
  return chosen ? [chosen] : [];
}
