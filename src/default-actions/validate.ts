import type { Element } from "domhandler";
import { labelNames } from "../aria/label-texts.ts";
import { tagOf } from "../dom/describe.ts";
import { isVisible } from "../dom/visibility.ts";
import { FormValidationError, type ValidityRule } from "../errors/errors.ts";
import { lines, quote } from "../errors/wording.ts";
import { fieldType } from "../forms/controls.ts";
import { isFocusable } from "../forms/focusable.ts";
import { controlsOf, radioGroup } from "../forms/owner.ts";
import { brokenRules } from "../forms/validity.ts";

const MAX_LISTED = 20;

const COMPLAINTS: Record<ValidityRule, (field: Element) => string> = {
  valueMissing: () => "is required",
  typeMismatch: (field) =>
    `must be ${fieldType(field) === "email" ? "an email address" : "a URL"} (type=${fieldType(field)})`,
  patternMismatch: ({ attribs }) => `must match pattern=${quote(attribs.pattern ?? "")}`,
  tooShort: ({ attribs }) => `is shorter than minlength=${attribs.minlength}`,
  tooLong: ({ attribs }) => `is longer than maxlength=${attribs.maxlength}`,
  rangeUnderflow: ({ attribs }) => `is below min=${attribs.min}`,
  rangeOverflow: ({ attribs }) => `is above max=${attribs.max}`,
  stepMismatch: ({ attribs }) => `does not fit ${attribs.step ? `step=${attribs.step}` : "the default step"}`,
};

function complaint(field: Element, rule: ValidityRule): string {
  const label = fieldType(field) === "radio" ? undefined : labelNames(field)[0];
  const { name } = field.attribs;
  const subject = label
    ? `${quote(label)}${name ? ` (${name})` : ""}`
    : name
      ? `The field named ${quote(name)}`
      : tagOf(field);
  return `${subject} ${COMPLAINTS[rule](field)}${isVisible(field) ? "" : ", and is hidden"}.`;
}

/** Throws if a browser's constraint validation would keep `form` from being submitted. `point` gets the field to mend first. */
export function validateForm(form: Element, point?: (field: Element) => void): void {
  const problems: { field: Element; rule: ValidityRule }[] = [];
  const reportedGroups = new Set<readonly Element[]>();
  for (const field of controlsOf(form)) {
    const group = fieldType(field) === "radio" ? radioGroup(field) : undefined;
    if (group && reportedGroups.has(group)) continue;
    for (const rule of brokenRules(field)) {
      problems.push({ field, rule });
      if (group) reportedGroups.add(group);
    }
  }
  if (problems.length === 0) return;
  const first = problems.find(({ field }) => isFocusable(field));
  if (first) point?.(first.field);
  throw new FormValidationError(
    lines(
      `A browser would not submit ${tagOf(form)}. To test the server's own checks, pass { validate: false }.`,
      ...problems.slice(0, MAX_LISTED).map(({ field, rule }) => complaint(field, rule)),
      problems.length > MAX_LISTED && `And ${problems.length - MAX_LISTED} more.`,
    ),
    problems.map(({ field, rule }) => ({ name: field.attribs.name ?? "", rule })),
  );
}
