import type { Element } from "domhandler";
import type { FieldState } from "../dom/field-state.ts";
import { setState, stateOf } from "../dom/field-state.ts";
import { type HtmlDocument, keyword } from "../dom/nodes.ts";
import { fieldType, isCheckable, isField } from "../forms/controls.ts";
import { isMultiple, optionsOf, optionValue } from "../forms/options.ts";
import { controlsByOwner } from "../forms/owner.ts";
import { isChecked, selectedOptions, setChecked, setSelection } from "../forms/state.ts";
import { addTo } from "../support/objects.ts";

/** What a field was left with, which a browser puts back on a return through history. */
export interface SavedField {
  /** What tells its form from the others. */
  readonly form: string;
  readonly name: string | undefined;
  readonly type: string;
  /** Whether it is checked, the values of its selected options, or what was entered. */
  readonly content: boolean | string[] | FieldState | undefined;
}

const isRemembered = (field: Element): boolean =>
  isField(field) && !["hidden", "password"].includes(fieldType(field)) && keyword(field, "autocomplete") !== "off";

/** Chromium knows a form again by its action and the names of its first two fields, and a field by name and type. */
function eachField(document: HtmlDocument, visit: (field: Element, form: string) => void): void {
  for (const [form, controls] of controlsByOwner(document)) {
    if (form && keyword(form, "autocomplete") === "off") continue;
    const names = controls.filter((control) => control.attribs.name && isField(control)).slice(0, 2);
    const key = form
      ? JSON.stringify([form.attribs.action?.split("?")[0], names.map(({ attribs }) => attribs.name)])
      : "";
    for (const field of controls) if (isRemembered(field)) visit(field, key);
  }
}

function contentOf(field: Element): SavedField["content"] {
  if (isCheckable(field)) return isChecked(field);
  return field.name === "select" ? selectedOptions(field).map(optionValue) : stateOf(field);
}

export function saveFields(document: HtmlDocument): SavedField[] {
  const saved: SavedField[] = [];
  eachField(document, (field, form) => {
    saved.push({ form, name: field.attribs.name, type: fieldType(field), content: contentOf(field) });
  });
  return saved;
}

function restore(field: Element, content: SavedField["content"]): void {
  if (typeof content === "boolean") {
    if (content !== isChecked(field)) setChecked(field, content);
  } else if (Array.isArray(content)) {
    const options = optionsOf(field).filter((option) => content.includes(optionValue(option)));
    if (isMultiple(field)) setSelection(field, options);
    else if (options.length > 0) setSelection(field, options.slice(0, 1));
  } else if (content) {
    setState(field, { ...content, restored: true });
  }
}

export function restoreFields(document: HtmlDocument, saved: readonly SavedField[]): void {
  if (saved.length === 0) return;
  const waiting = new Map<string, SavedField[]>();
  for (const field of saved.toReversed()) addTo(waiting, `${field.form} ${field.type} ${field.name}`, field);
  eachField(document, (field, form) => {
    restore(field, waiting.get(`${form} ${fieldType(field)} ${field.attribs.name}`)?.pop()?.content);
  });
}
