import type { Element } from "domhandler";
import type { ChosenFile } from "../dom/field-state.ts";
import { ancestor } from "../dom/walk.ts";
import { fieldType, isButton, isCheckable, isDisabled, TEXT_TYPES } from "./controls.ts";
import { directionOf } from "./direction.ts";
import { optionValue } from "./options.ts";
import { controlsOf } from "./owner.ts";
import { filesOf, isChecked, selectedOptions, submittedValue } from "./state.ts";
import { wrapped } from "./wrap.ts";

/** One name and value of a submission. */
export type Entry = readonly [name: string, value: string | ChosenFile];

const NO_FILE: ChosenFile = { name: "", type: "application/octet-stream", content: Buffer.alloc(0), lastModified: 0 };
const DIRNAME_TYPES = new Set([...TEXT_TYPES, "textarea", "hidden", "submit"]);

function appendEntries(entries: Entry[], control: Element, encodingName: string): void {
  const { name, dirname } = control.attribs;
  const type = fieldType(control);
  if (type === "image") {
    // As from the keyboard, which clicks at 0,0.
    for (const axis of ["x", "y"]) entries.push([name ? `${name}.${axis}` : axis, "0"]);
    return;
  }
  if (!name) return;
  if (type === "select") {
    for (const option of selectedOptions(control)) if (!isDisabled(option)) entries.push([name, optionValue(option)]);
  } else if (type === "file") {
    const files = filesOf(control);
    for (const file of files.length > 0 ? files : [NO_FILE]) entries.push([name, file]);
  } else if (type === "textarea") {
    entries.push([name, wrapped(control, submittedValue(control))]);
  } else if (type === "hidden" && name.toLowerCase() === "_charset_") {
    entries.push([name, encodingName]);
  } else {
    entries.push([name, submittedValue(control)]);
  }
  if (dirname && DIRNAME_TYPES.has(type)) entries.push([dirname, directionOf(control)]);
}

/** HTML's "constructing the entry list": what `form` would submit right now. */
export function entryList(form: Element, submitter: Element | undefined, encodingName = "UTF-8"): Entry[] {
  const entries: Entry[] = [];
  for (const control of controlsOf(form)) {
    if (isCheckable(control) ? !isChecked(control) : isButton(control) && control !== submitter) continue;
    if (!isDisabled(control) && !ancestor(control, "datalist")) appendEntries(entries, control, encodingName);
  }
  return entries;
}

/** `FormData.set`: the value takes the place of the first of its name, and the others go. */
export function withValue(entries: readonly Entry[], name: string, value: string): Entry[] {
  const at = entries.findIndex(([key]) => key === name);
  const others = entries.filter(([key]) => key !== name);
  return others.toSpliced(at < 0 ? others.length : at, 0, [name, value]);
}
