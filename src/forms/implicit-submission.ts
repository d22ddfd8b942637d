import type { Element } from "domhandler";
import { tagOf } from "../dom/describe.ts";
import { fieldType, isDisabled, isSubmitButton, TYPED_TYPES } from "./controls.ts";
import { controlsOf } from "./owner.ts";

/** What Enter does in a form: click its default button, submit with none, or nothing, for a reason. */
export type ImplicitSubmission = { readonly button?: Element } | { readonly blocked: string };

/** HTML's implicit submission. */
export function implicitSubmission(form: Element): ImplicitSubmission {
  const controls = controlsOf(form);
  const button = controls.find(isSubmitButton);
  if (button) return isDisabled(button) ? { blocked: `its default button ${tagOf(button)} is disabled` } : { button };
  const typed = controls.filter((control) => TYPED_TYPES.has(fieldType(control)));
  return typed.length > 1 ? { blocked: `it has ${typed.length} text fields and no submit button` } : {};
}
