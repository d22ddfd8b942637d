import type { Element } from "domhandler";
import { type HtmlDocument, keyword } from "../../dom/nodes.ts";
import { descendants } from "../../dom/walk.ts";
import { fieldType, isField } from "../../forms/controls.ts";
import { optionsOf, optionValue } from "../../forms/options.ts";
import { formOwner } from "../../forms/owner.ts";
import { type FieldState, selectedOptions, setSelection, setState, stateOf } from "../../forms/state.ts";

/** What the visitor left in a field, which a browser puts back on a return through history. */
export interface SavedField {
  /** Its place among the page's fields. */
  readonly position: number;
  readonly identity: string;
  readonly state: FieldState;
  readonly selectedValues: readonly string[] | undefined;
}

const visibleFields = (document: HtmlDocument): Element[] =>
  descendants(document).filter((element) => isField(element) && fieldType(element) !== "hidden");

const identityOf = (field: Element): string => `${fieldType(field)} ${field.attribs.name}`;

function isRemembered(field: Element): boolean {
  const form = formOwner(field);
  const autocomplete = keyword(field, "autocomplete") ?? (form && keyword(form, "autocomplete"));
  return fieldType(field) !== "password" && autocomplete !== "off";
}

export function saveFields(document: HtmlDocument): SavedField[] {
  const saved: SavedField[] = [];
  if (document.touched.size === 0) return saved;
  visibleFields(document).forEach((field, position) => {
    const state = stateOf(field);
    if (!state || !isRemembered(field)) return;
    const selectedValues = field.name === "select" ? selectedOptions(field).map(optionValue) : undefined;
    saved.push({ position, identity: identityOf(field), state, selectedValues });
  });
  return saved;
}

export function restoreFields(document: HtmlDocument, saved: readonly SavedField[]): void {
  const fields = visibleFields(document);
  for (const { position, identity, state, selectedValues } of saved) {
    const field = fields[position];
    if (!field || identityOf(field) !== identity) continue;
    if (!selectedValues) setState(field, state);
    else
      setSelection(
        field,
        optionsOf(field).filter((option) => selectedValues.includes(optionValue(option))),
      );
  }
}
