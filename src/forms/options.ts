import type { Element } from "domhandler";
import { hasAttribute, isElement, isHtml, isText } from "../dom/nodes.ts";
import { stripAndCollapse, tidy } from "../dom/text.ts";
import { integerAttribute, isDisabled } from "./controls.ts";

function collectOptions(parent: Element, isInGroup: boolean, found: Element[]): Element[] {
  for (const child of parent.children) {
    if (!isElement(child) || child.name === "datalist" || child.name === "select") continue;
    if (isHtml(child, "option")) found.push(child);
    else if (child.name !== "optgroup") collectOptions(child, isInGroup, found);
    else if (!isInGroup) collectOptions(child, true, found);
  }
  return found;
}

/** HTML's "list of options". */
export const optionsOf = (select: Element): Element[] => collectOptions(select, false, []);

function rawText(element: Element): string {
  let text = "";
  for (const child of element.children) {
    if (isText(child)) text += child.data;
    else if (isElement(child) && child.name !== "script") text += rawText(child);
  }
  return text;
}

export const isMultiple = (field: Element): boolean => hasAttribute(field, "multiple");

/** Whether a select shows one row, and so always has a choice. */
export const isDropDown = (select: Element): boolean =>
  !isMultiple(select) && (integerAttribute(select, "size") ?? 1) <= 1;

/** What an option submits. */
export const optionValue = (option: Element): string => option.attribs.value ?? stripAndCollapse(rawText(option));

/** What an option shows. */
export const optionText = (option: Element): string => tidy(option.attribs.label || rawText(option));

/** The options that are selected before anyone has chosen. */
export function defaultSelection(select: Element): Element[] {
  const options = optionsOf(select);
  const marked = options.filter((option) => hasAttribute(option, "selected"));
  if (isMultiple(select)) return marked;
  const chosen = marked.at(-1) ?? (isDropDown(select) ? options.find((option) => !isDisabled(option)) : undefined);
  return chosen ? [chosen] : [];
}
