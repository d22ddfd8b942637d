// How both versions read the values of fields.

import type { Element, ParentNode } from "domhandler";
import { isElement } from "../../dom/nodes.ts";
import { closest } from "../../dom/walk.ts";
import { fieldType, isCheckable, isControl } from "../../forms/controls.ts";
import type { Entry } from "../../forms/entries.ts";
import { isMultiple, optionValue } from "../../forms/options.ts";
import { formOwner } from "../../forms/owner.ts";
import { currentValue, filesOf, isChecked, selectedOptions } from "../../forms/state.ts";

/** The `value` property, which most elements lack. */
export const valueProperty = (node: ParentNode): string | undefined =>
  isElement(node) && (fieldType(node) !== "" || node.name === "button") ? currentValue(node) : undefined;

export type LastValues = WeakMap<ParentNode, string | undefined>;

/** Notes the value of `node`, and gives whether it differs from the last. */
export function hasChanged(lastValues: LastValues, node: ParentNode): boolean {
  const isSame = lastValues.has(node) && lastValues.get(node) === valueProperty(node);
  lastValues.set(node, valueProperty(node));
  return !isSame;
}

/** What a field holds, each value under its name. */
export function entriesOf(field: Element): Entry[] {
  const { name = "" } = field.attribs;
  if (isCheckable(field) && !isChecked(field)) return [];
  if (fieldType(field) === "file") return filesOf(field).map((file) => [name, file]);
  if (field.name === "select" && isMultiple(field))
    return selectedOptions(field).map((option) => [name, optionValue(option)]);
  return [[name, currentValue(field)]];
}

/** A file that is not sent as a part becomes what JavaScript makes of it. */
export const asText = ([name, value]: Entry): [string, string] => [
  name,
  typeof value === "string" ? value : "[object File]",
];

/** Values by name, with a list for a name that comes more than once. */
export function byName(entries: readonly Entry[]): Record<string, unknown> {
  const values = new Map<string, unknown[]>();
  for (const [name, value] of entries)
    values.set(name, [...(values.get(name) ?? []), typeof value === "string" ? value : {}]);
  return Object.fromEntries([...values].map(([name, list]) => [name, list.length > 1 ? list : list[0]]));
}

export const formOf = (element: Element): Element | undefined =>
  (isControl(element) ? formOwner(element) : undefined) ?? closest(element, ({ name }) => name === "form");
