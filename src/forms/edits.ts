// Changes to fields, as data: a search finds out whether they are possible, and a tab makes them.

import type { Element } from "domhandler";
import type { ChosenFile } from "../dom/field-state.ts";

/** What a person does to one field. */
export type FieldEdit = { readonly field: Element } & (
  | { readonly typed: string }
  | { readonly checked: boolean }
  | { readonly options: readonly Element[] }
  | { readonly files: readonly ChosenFile[] }
);

/** What a widget's script does: it sets a field however that is hidden, or keeps its values in hidden inputs. */
export type WidgetEdit =
  | { readonly field: Element; readonly value: string }
  /** A string is the value of an option that the widget adds. */
  | { readonly field: Element; readonly options: readonly (Element | string)[] }
  | { readonly name: string; readonly values: readonly string[] };

/** Changes to one form. */
export interface FormEdits {
  readonly byPerson: readonly FieldEdit[];
  readonly byWidget: readonly WidgetEdit[];
}
