import type { Element } from "domhandler";
import { stateOf } from "../dom/field-state.ts";
import { focusedElement } from "../dom/focus.ts";
import { derived, documentOf, HTML_NAMESPACE, hasAttribute, isElement, isHtml, isText } from "../dom/nodes.ts";
import { flatClosest } from "../dom/shadow.ts";
import { isModal } from "../dom/visibility.ts";
import type { Test } from "../dom/walk.ts";
import { contains, descendants } from "../dom/walk.ts";
import {
  fieldType,
  isCheckable,
  isControl,
  isDisabled,
  isField,
  isSubmitButton,
  TYPED_TYPES,
} from "../forms/controls.ts";
import { directionOf } from "../forms/direction.ts";
import { boundsOf, NUMERIC_TYPES } from "../forms/numeric.ts";
import { controlsOf, formOwner } from "../forms/owner.ts";
import { checkedness, checkedRadio, currentValue, wasSubmitted } from "../forms/state.ts";
import { brokenRules, willValidate } from "../forms/validity.ts";
import { memoized } from "../support/objects.ts";

function focusOf(element: Element): Element | undefined {
  const document = documentOf(element);
  return document && focusedElement(document);
}

const isGroup = (element: Element): boolean => isHtml(element, "form") || isHtml(element, "fieldset");

function isInvalid(element: Element): boolean {
  const fields = isHtml(element, "form") ? controlsOf(element) : isGroup(element) ? descendants(element) : [element];
  return fields.some((field) => brokenRules(field).length > 0);
}

const takesText = (element: Element): boolean => TYPED_TYPES.has(fieldType(element)) || isHtml(element, "textarea");

const isWritable = (element: Element): boolean =>
  takesText(element) && !hasAttribute(element, "readonly") && !isDisabled(element);

const isValid = (element: Element): boolean => (willValidate(element) || isGroup(element)) && !failsValidation(element);

/** Whether a browser shows the field's validity yet: once it has been changed and left, or a submission was tried. */
function isJudged(field: Element): boolean {
  if (!willValidate(field)) return false;
  const state = stateOf(field);
  const isBeingTyped = takesText(field) && focusOf(field) === field;
  return wasSubmitted.has(field) || (state !== undefined && !state.restored && !isBeingTyped);
}

const defaultButtons = (): Map<Element, Element | undefined> => new Map();

function isDefault(element: Element): boolean {
  if (isHtml(element, "option")) return hasAttribute(element, "selected");
  if (isCheckable(element)) return hasAttribute(element, "checked");
  const form = isSubmitButton(element) ? formOwner(element) : undefined;
  return (
    form !== undefined &&
    memoized(derived(form, defaultButtons), form, () => controlsOf(form).find(isSubmitButton)) === element
  );
}

/** Whether the value is within `min` and `max`. Undefined if the field has no such limits. */
function isInRange(field: Element): boolean | undefined {
  const type = NUMERIC_TYPES.get(fieldType(field));
  if (!type || !willValidate(field)) return undefined;
  const { min, max } = boundsOf(field, type);
  // Chromium takes an empty field to be in range, with limits or without.
  if (currentValue(field) !== "" && min === undefined && max === undefined && fieldType(field) !== "range")
    return undefined;
  return !brokenRules(field).some((rule) => rule.startsWith("range"));
}

const takesRequired = (element: Element): boolean =>
  isField(element) && !["color", "hidden", "range"].includes(fieldType(element));

const isRequired = (element: Element): boolean => takesRequired(element) && hasAttribute(element, "required");

/** A real browser's own answer, since scripts have a say in it. Without one it is that of `test`. */
const reported =
  (selector: string, test: Test): Test =>
  (element) =>
    documentOf(element)?.reportedStates?.get(selector)?.has(element) ?? test(element);

const isUndefined = reported(
  ":not(:defined)",
  (element) => element.namespace === HTML_NAMESPACE && (element.name.includes("-") || hasAttribute(element, "is")),
);

const failsValidation = reported(":invalid", isInvalid);

/** States that only a script, or a browser's own interface, brings about. */
const NEVER_MET = `-webkit-autofill -webkit-full-screen active-view-transition autofill current fullscreen future host
  interest-source interest-target past picture-in-picture target-current xr-overlay`.split(/\s+/);

/** Pseudo-classes with an argument that css-select lacks. It tells them by their second parameter. */
export const FUNCTIONAL_PSEUDOS: Readonly<Record<string, (element: Element, argument?: string | null) => boolean>> = {
  dir: (element, direction) => directionOf(element) === direction?.trim().toLowerCase(),
  state: (_element, _name) => false,
  "active-view-transition-type": (_element, _types) => false,
};

/** Pseudo-classes that read the current state, where css-select reads attributes or has none. */
export const STATE_PSEUDOS: Readonly<Record<string, Test>> = {
  ...Object.fromEntries(NEVER_MET.map((name) => [name, () => false])),
  checked: (element) => checkedness(element) === true,
  selected: (element) => element.name === "option" && checkedness(element) === true,
  disabled: isDisabled,
  invalid: failsValidation,
  valid: isValid,
  "user-invalid": reported(":user-invalid", (element) => isJudged(element) && isInvalid(element)),
  "user-valid": reported(":user-valid", (element) => isJudged(element) && isValid(element)),
  hover: reported(
    ":hover",
    (element) => flatClosest(documentOf(element)?.hovered, (each) => each === element) !== undefined,
  ),
  "in-range": (element) => isInRange(element) === true,
  "out-of-range": (element) => isInRange(element) === false,
  required: isRequired,
  optional: (element) => isControl(element) && !isRequired(element),
  default: isDefault,
  indeterminate: reported(":indeterminate", (element) =>
    fieldType(element) === "radio"
      ? !checkedRadio(element)
      : isHtml(element, "progress") && !hasAttribute(element, "value"),
  ),
  target: (element) => documentOf(element)?.target === element,
  defined: (element) => !isUndefined(element),
  "focus-visible": (element) =>
    focusOf(element) === element &&
    (takesText(element) || element.name === "select" || !documentOf(element)?.usesPointer),
  "read-write": isWritable,
  "read-only": (element) => !isWritable(element),
  "placeholder-shown": (element) =>
    takesText(element) && hasAttribute(element, "placeholder") && currentValue(element) === "",
  focus: (element) => focusOf(element) === element,
  "focus-within": (element) => {
    const focused = focusOf(element);
    return focused !== undefined && contains(element, focused);
  },
  open: (element) => (isHtml(element, "details") || isHtml(element, "dialog")) && hasAttribute(element, "open"),
  modal: isModal,
  "popover-open": (element) => documentOf(element)?.topLayer.has(element) === true && !isModal(element),
  empty: (element) => !element.children.some((child) => isElement(child) || (isText(child) && child.data !== "")),
};
