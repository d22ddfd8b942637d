import type { Element } from "domhandler";
import { createElement } from "../dom/create.ts";
import { insert, remove, setAttribute, touch } from "../dom/mutate.ts";
import { fieldType } from "./controls.ts";
import { controlsOf } from "./owner.ts";

/** Gives the hidden inputs called `name` these values, one each, as a script would. It adds and removes inputs to fit. */
export function setHiddenValues(form: Element, name: string, values: readonly string[]): void {
  const inputs = controlsOf(form).filter((control) => fieldType(control) === "hidden" && control.attribs.name === name);
  touch(form);
  for (const surplus of inputs.slice(values.length)) remove(surplus);
  values.forEach((value, index) => {
    const input = inputs[index] ?? createElement("input", { type: "hidden", name });
    if (!input.parent) insert(form, input);
    setAttribute(input, "value", value);
    touch(input);
  });
}
