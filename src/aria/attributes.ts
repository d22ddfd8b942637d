import type { Element } from "domhandler";
import { takesFocus } from "../dom/focus.ts";
import { keyword, tokens } from "../dom/nodes.ts";
import { elementById } from "../dom/walk.ts";
import { isDisabled } from "../forms/controls.ts";

/** The elements that an attribute names by their ids. */
export const referencesOf = (element: Element, attribute: string): Element[] =>
  tokens(element, attribute).flatMap((id) => elementById(element, id) ?? []);

export const isAriaHidden = (element: Element): boolean => keyword(element, "aria-hidden") === "true";

const GLOBAL_ATTRIBUTE =
  /^aria-(atomic|braille\w+|busy|controls|current|describedby|description|details|flowto|keyshortcuts|label|labelledby|live|owns|relevant|roledescription)$/;

/** Whether `element` stays exposed although its author asks for `role="none"`. */
export const resistsPresentation = (element: Element): boolean =>
  (takesFocus(element) && !isDisabled(element)) ||
  Object.keys(element.attribs).some((name) => GLOBAL_ATTRIBUTE.test(name));

/** The first word of its `role`. Unlike `roleOf` it needs none of ARIA's tables, which take long to load. */
export function declaredRole(element: Element): string | undefined {
  const role = tokens(element, "role")[0]?.toLowerCase();
  if (role !== "none" && role !== "presentation") return role;
  return resistsPresentation(element) ? undefined : "none";
}
