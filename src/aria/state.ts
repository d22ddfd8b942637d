import type { Element } from "domhandler";
import { hasAttribute, keyword } from "../dom/nodes.ts";
import { isButton } from "../forms/controls.ts";
import { checkedness } from "../forms/state.ts";
import { declaredRole } from "./attributes.ts";

const CHECKABLE_ROLES = new Set(["checkbox", "menuitemcheckbox", "menuitemradio", "radio", "switch"]);
const SELECTABLE_ROLES = new Set(["option", "tab", "treeitem"]);
/** These can be selected only where their author says so. */
const GRID_PARTS = /^(t[dhr]|row|gridcell|(column|row)header)$/;

/** The attributes that hold the element's on or off state. */
function stateAttributes(element: Element): string[] {
  const role = declaredRole(element) ?? (isButton(element) || element.name === "summary" ? "button" : element.name);
  if (CHECKABLE_ROLES.has(role)) return ["aria-checked"];
  if (SELECTABLE_ROLES.has(role)) return ["aria-selected", "aria-checked"];
  const optional = role === "button" ? "aria-pressed" : GRID_PARTS.test(role) && "aria-selected";
  return optional && hasAttribute(element, optional) ? [optional] : [];
}

/** Whether it is checked, selected or pressed: by its own state, else by ARIA's. Undefined if it can be none of these. */
export function onOffState(element: Element): boolean | "mixed" | undefined {
  const native = checkedness(element);
  if (native !== undefined) return native;
  const values = stateAttributes(element).map((name) => keyword(element, name));
  if (values.length === 0) return undefined;
  if (values.includes("true")) return true;
  // What is one of several, or a switch, has no third state.
  return values.includes("mixed") && !/radio|switch/.test(declaredRole(element) ?? "") ? "mixed" : false;
}
