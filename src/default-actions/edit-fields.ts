import type { Element } from "domhandler";
import { createElement, createText } from "../dom/create.ts";
import { setState } from "../dom/field-state.ts";
import { insert, remove, setAttribute, touch } from "../dom/mutate.ts";
import { fieldType } from "../forms/controls.ts";
import type { FieldEdit, FormEdits, WidgetEdit } from "../forms/edits.ts";
import { isFocusable } from "../forms/focusable.ts";
import { controlsOf } from "../forms/owner.ts";
import { sanitize, typedValue } from "../forms/sanitize.ts";
import { setChecked, setSelection } from "../forms/state.ts";
import { NamedFields } from "../locate/form-values.ts";
import type { PageEvents } from "./page-events.ts";

/** Gives the hidden inputs called `name` these values, one each, as a script would. It adds and removes inputs to fit. */
function setHiddenValues(form: Element, name: string, values: readonly string[]): void {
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

/** Changes a field's state, and raises no event. */
export function applyEdit(edit: FieldEdit): void {
  const { field } = edit;
  if ("typed" in edit) setState(field, { value: typedValue(field, edit.typed) });
  else if ("checked" in edit) setChecked(field, edit.checked);
  else if ("options" in edit) setSelection(field, edit.options);
  else setState(field, { files: edit.files });
}

function addOption(select: Element, value: string): Element {
  const option = createElement("option", { value });
  insert(option, createText(value));
  insert(select, option);
  return option;
}

function applyWidgetEdit(form: Element, edit: WidgetEdit): void {
  if ("name" in edit) setHiddenValues(form, edit.name, edit.values);
  else if ("value" in edit) setState(edit.field, { value: sanitize(edit.field, edit.value) });
  else
    setSelection(
      edit.field,
      edit.options.map((option) => (typeof option === "string" ? addOption(edit.field, option) : option)),
    );
}

/** Makes several edits, and raises one change: of the last field called `target`, else of the last edited. */
export function editForm(events: PageEvents, form: Element, edits: FormEdits, target: string | undefined): void {
  for (const edit of edits.byPerson) applyEdit(edit);
  for (const edit of edits.byWidget) applyWidgetEdit(form, edit);
  const changed = edits.byPerson.map(({ field }) => field);
  const reported = target ? new NamedFields(form).find(target)?.at(-1) : changed.at(-1);
  if (!reported) return;
  if (isFocusable(reported)) events.focus(reported);
  events.changed(reported, changed);
}
