import type { Element } from "domhandler";
import { hasAttribute } from "../dom/nodes.ts";
import type { FieldEdit, FormEdits, WidgetEdit } from "../forms/edits.ts";
import { isFocusable } from "../forms/focusable.ts";
import { isDropDown, isMultiple } from "../forms/options.ts";
import { typedValue } from "../forms/sanitize.ts";
import { selectedOptions } from "../forms/state.ts";
import { NamedFields } from "../locate/form-values.ts";
import { type FrameLink, linkOf } from "./frame-link.ts";
import type { FieldChange } from "./in-page/protocol.ts";

// The changes of fields that a person makes in a picker, which no input reaches.

function changeOf(link: FrameLink, edit: FieldEdit | Exclude<WidgetEdit, { name: string }>): FieldChange {
  const id = link.idOf(edit.field);
  if ("typed" in edit) return { id, value: typedValue(edit.field, edit.typed) };
  if ("value" in edit) return { id, value: edit.value };
  if ("checked" in edit) return { id, checked: edit.checked };
  if ("options" in edit)
    return { id, options: edit.options.map((each) => (typeof each === "string" ? each : link.idOf(each))) };
  return { id, files: edit.files.map(({ content, ...file }) => ({ ...file, base64: content.toString("base64") })) };
}

export async function setField(edit: FieldEdit): Promise<void> {
  const link = linkOf(edit.field);
  await link.call("set", [changeOf(link, edit)], link.idOf(edit.field));
}

export const hearsClick = (element: Element): boolean =>
  hasAttribute(element, "phx-click") || hasAttribute(element, "onclick");

/** Adds options to a select's choice or takes them out, with a click wherever the page waits for one. */
export async function pickOptions(select: Element, picked: readonly Element[], adds: boolean): Promise<void> {
  const link = linkOf(select);
  const before = selectedOptions(select);
  const kept = isMultiple(select) ? before.filter((option) => !picked.includes(option)) : [];
  const changes = picked.some((option) => before.includes(option) !== adds);
  const target = isDropDown(select) ? select : (picked[0] as Element);
  const isClicked = (changes || !isMultiple(select)) && (hearsClick(target) || hearsClick(select));
  const edits = changes ? [changeOf(link, { field: select, options: adds ? [...kept, ...picked] : kept })] : [];
  await link.call("set", edits, edits[0]?.id, isClicked ? link.idOf(target) : undefined);
}

/** Makes several edits. A live view hears a change of the last field called `target`, else of the last edited. */
export async function editForm(
  form: Element,
  { byPerson, byWidget }: FormEdits,
  target: string | undefined,
): Promise<void> {
  const link = linkOf(form);
  const changes = byPerson.map((edit) => changeOf(link, edit));
  for (const edit of byWidget) {
    if ("name" in edit) await link.call("setHidden", link.idOf(form), edit.name, edit.values);
    else changes.push(changeOf(link, edit));
  }
  // The field to report may be one that was just added.
  if (target && byWidget.length > 0) await link.report(0, false);
  const reported = target ? new NamedFields(form).find(target)?.at(-1) : byPerson.at(-1)?.field;
  if (reported && isFocusable(reported)) await link.call("focus", link.idOf(reported));
  if (reported && link.mirror) link.mirror.document.lastChanged = reported;
  await link.call("set", changes, reported && link.idOf(reported));
}
