import type { Element } from "domhandler";
import { stateOf } from "../dom/field-state.ts";
import { derived, hasAttribute } from "../dom/nodes.ts";
import { ancestor } from "../dom/walk.ts";
import type { ValidityRule } from "../errors/errors.ts";
import { memoized } from "../support/objects.ts";
import { fieldType, integerAttribute, isDisabled, isField, TEXT_TYPES, TYPED_TYPES } from "./controls.ts";
import { isEmailAddress } from "./email.ts";
import { boundsOf, NUMERIC_TYPES, type NumericType } from "./numeric.ts";
import { isDropDown, isMultiple, optionsOf, optionValue } from "./options.ts";
import { radioGroup } from "./owner.ts";
import { checkedRadio, currentValue, filesOf, isChecked, selectedOptions } from "./state.ts";

/** Whether constraint validation looks at `field` at all. */
export function willValidate(field: Element): boolean {
  if (!isField(field) || fieldType(field) === "hidden" || isDisabled(field)) return false;
  if (field.name !== "select" && hasAttribute(field, "readonly")) return false;
  return !ancestor(field, "datalist");
}

function lacksChoice(select: Element): boolean {
  const [first] = optionsOf(select);
  const hasPlaceholder = first && !ancestor(first, "optgroup") && isDropDown(select) && optionValue(first) === "";
  return selectedOptions(select).every((option) => hasPlaceholder && option === first);
}

const requiredGroups = (): Map<readonly Element[], boolean> => new Map();

const isInRequiredGroup = (radio: Element): boolean =>
  memoized(derived(radio, requiredGroups), radioGroup(radio), (group) =>
    group.some((each) => hasAttribute(each, "required")),
  );

function isMissing(field: Element, type: string): boolean {
  if (type === "radio") return !checkedRadio(field) && isInRequiredGroup(field);
  if (!hasAttribute(field, "required")) return false;
  if (type === "checkbox") return !isChecked(field);
  if (type === "file") return filesOf(field).length === 0;
  if (type === "select") return lacksChoice(field);
  return (type === "textarea" || TYPED_TYPES.has(type)) && currentValue(field) === "";
}

/** The `pattern` attribute compiled. Browsers ignore one that is no valid expression. */
function patternOf({ attribs: { pattern } }: Element): RegExp | undefined {
  if (pattern === undefined) return undefined;
  try {
    return new RegExp(`^(?:${new RegExp(pattern, "v").source})$`, "v");
  } catch {
    return undefined;
  }
}

function* textRules(field: Element, type: string, value: string): Generator<ValidityRule> {
  const values = type === "email" && isMultiple(field) ? value.split(",") : [value];
  if (type === "email" && !values.every(isEmailAddress)) yield "typeMismatch";
  if (type === "url" && !URL.canParse(value)) yield "typeMismatch";
  const pattern = type === "textarea" ? undefined : patternOf(field);
  if (pattern && !values.every((each) => pattern.test(each))) yield "patternMismatch";
  // The length limits hold only for what a person typed.
  const state = stateOf(field);
  if (!state || state.restored) return;
  if (value.length < (integerAttribute(field, "minlength") ?? 0)) yield "tooShort";
  if (value.length > (integerAttribute(field, "maxlength") ?? value.length)) yield "tooLong";
}

function* numericRules(field: Element, type: NumericType, value: number): Generator<ValidityRule> {
  const { min = -Infinity, max = Infinity, step, base } = boundsOf(field, type);
  const wrapsPastMidnight = fieldType(field) === "time" && min > max;
  // A range is always within its limits, though they may leave no room for a step.
  if (fieldType(field) !== "range" && (!wrapsPastMidnight || (value < min && value > max))) {
    if (value < min) yield "rangeUnderflow";
    if (value > max) yield "rangeOverflow";
  }
  if (step === undefined) return;
  const steps = (value - base) / step;
  const binaryError = Math.max(Math.abs(steps), Math.abs(value) / step) * 2 ** -51;
  // Chromium counts in decimals, and allows a number the error of a 32-bit float.
  const tolerance = type.scale === 1 ? Math.max(2 ** -24, binaryError) : 0;
  if (Math.abs(steps - Math.round(steps)) > tolerance) yield "stepMismatch";
}

/** The constraints that `field` breaks. */
export function brokenRules(field: Element): ValidityRule[] {
  if (!willValidate(field)) return [];
  const type = fieldType(field);
  if (isMissing(field, type)) return ["valueMissing"];
  const numeric = NUMERIC_TYPES.get(type);
  if (!numeric && type !== "textarea" && !TEXT_TYPES.has(type)) return [];
  const value = currentValue(field);
  if (value === "") return [];
  return [...(numeric ? numericRules(field, numeric, numeric.parse(value) ?? 0) : textRules(field, type, value))];
}
