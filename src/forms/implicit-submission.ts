import type { Element } from "domhandler";
import { tagOf } from "../dom/describe.ts";
import { fieldType, isDisabled, isSubmitButton, isTextField, TYPED_TYPES } from "./controls.ts";
import { controlsOf, formOwner } from "./owner.ts";

/** What Enter does in a form: click its default button, submit with none, or nothing, for a reason. */
export type ImplicitSubmission = { readonly button?: Element } | { readonly blocked: string };

/** The field in which a person who has changed `field` would press Enter: the form's text field, if it has one. */
export function fieldForEnter(field: Element): Element {
  const form = formOwner(field);
  return (form && controlsOf(form).find((control) => isTextField(control) && !isDisabled(control))) ?? field;
}

/** HTML's implicit submission, from one of the form's fields. */
export function implicitSubmission(form: Element, from: Element): ImplicitSubmission {
  const controls = controlsOf(form);
  const button = controls.find(isSubmitButton);
  if (button) return isDisabled(button) ? { blocked: `its default button ${tagOf(button)} is disabled` } : { button };
  const type = fieldType(from);
  if (from.name === "input" && !isTextField(from) && type !== "hidden")
    return { blocked: `it has no submit button, which Enter needs in a field of type=${type}` };
  const typed = controls.filter((control) => TYPED_TYPES.has(fieldType(control)));
  return typed.length > 1 ? { blocked: `it has ${typed.length} text fields and no submit button` } : {};
}
