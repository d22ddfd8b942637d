import type { Element } from "domhandler";
import { HTML_NAMESPACE, hasAttribute, isHtml, keyword } from "../dom/nodes.ts";
import { ancestor, firstChild, parentElement } from "../dom/walk.ts";

const words = (list: string): Set<string> => new Set(list.split(" "));

/** Types whose value is free text, so that `pattern` and the length limits apply. */
export const TEXT_TYPES = words("text search url tel email password");
const DATE_TYPES = words("date month week time datetime-local");
/** Types that `readonly` applies to, and that block implicit submission. */
export const TYPED_TYPES = new Set([...TEXT_TYPES, ...DATE_TYPES, "number"]);
const BUTTON_TYPES = words("submit image reset button");
const INPUT_TYPES = new Set([...TYPED_TYPES, ...BUTTON_TYPES, ...words("hidden range color checkbox radio file")]);

/** An input's type, `"select"`, `"textarea"`, or `""` for any other element, a `<button>` too. */
export function fieldType(element: Element): string {
  const { name } = element;
  if ((name !== "input" && name !== "select" && name !== "textarea") || element.namespace !== HTML_NAMESPACE) return "";
  if (name !== "input") return name;
  const { type = "text" } = element.attribs;
  if (INPUT_TYPES.has(type)) return type;
  return INPUT_TYPES.has(type.toLowerCase()) ? type.toLowerCase() : "text";
}

/** What a `<button>` or button-like input does: `"submit"`, `"image"`, `"reset"` or `"button"`. */
export function buttonType(element: Element): string | undefined {
  if (!isHtml(element, "button")) {
    const type = fieldType(element);
    return type !== "" && BUTTON_TYPES.has(type) ? type : undefined;
  }
  const type = keyword(element, "type");
  if (type === "submit" || type === "reset" || type === "button") return type;
  const opensSelect = parentElement(element)?.name === "select";
  return opensSelect || hasAttribute(element, "commandfor") || hasAttribute(element, "command") ? "button" : "submit";
}

export const isButton = (element: Element): boolean => isHtml(element, "button") || buttonType(element) !== undefined;

export function isSubmitButton(element: Element): boolean {
  const type = buttonType(element);
  return type === "submit" || type === "image";
}

/** An input that is no button, a select or a textarea. */
export function isField(element: Element): boolean {
  const type = fieldType(element);
  return type !== "" && !BUTTON_TYPES.has(type);
}

/** A field or a button: what a form can submit. */
export const isControl = (element: Element): boolean => fieldType(element) !== "" || isHtml(element, "button");

export function isCheckable(element: Element): boolean {
  const type = fieldType(element);
  return type === "checkbox" || type === "radio";
}

/** A field that is written in key by key. */
export const takesText = (field: Element): boolean => isTextField(field) || fieldType(field) === "textarea";

export const isTextField = (field: Element): boolean =>
  TEXT_TYPES.has(fieldType(field)) || fieldType(field) === "number";

/** A field that `fillIn` can give a value. */
export function isFillable(element: Element): boolean {
  const type = fieldType(element);
  return type !== "" && (TYPED_TYPES.has(type) || type === "textarea" || type === "range" || type === "color");
}

export const isReadOnly = (element: Element): boolean =>
  hasAttribute(element, "readonly") && (TYPED_TYPES.has(fieldType(element)) || isHtml(element, "textarea"));

/** The element whose `disabled` attribute disables `element`: itself, an optgroup or a fieldset. */
export function disabledBy(element: Element): Element | undefined {
  if (isHtml(element, "option") || isHtml(element, "optgroup")) {
    if (hasAttribute(element, "disabled")) return element;
    const group = isHtml(element, "option") ? ancestor(element, "optgroup") : undefined;
    return group && hasAttribute(group, "disabled") ? group : undefined;
  }
  if (!isControl(element) && !isHtml(element, "fieldset")) return undefined;
  if (hasAttribute(element, "disabled")) return element;
  for (let child = element, parent = parentElement(child); parent; child = parent, parent = parentElement(child)) {
    if (isHtml(parent, "fieldset") && hasAttribute(parent, "disabled") && firstChild(parent, "legend") !== child) {
      return parent;
    }
  }
  return undefined;
}

export const isDisabled = (element: Element): boolean => disabledBy(element) !== undefined;

/** An attribute read by HTML's rules for non-negative integers. */
export function integerAttribute(element: Element, name: string): number | undefined {
  const digits = /^[\t\n\f\r ]*(?:\+?(\d+)|-(0+)(?!\d))/.exec(element.attribs[name] ?? "");
  const value = Number(digits?.[1] ?? digits?.[2]);
  return value < 2 ** 31 ? value : undefined;
}

export const isPassword = (element: Element): boolean => fieldType(element) === "password";
