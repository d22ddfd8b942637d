import type { Element } from "domhandler";
import { stateOf } from "../dom/field-state.ts";
import { hasAttribute } from "../dom/nodes.ts";
import { childText } from "../dom/text.ts";
import { fieldType, isCheckable } from "../forms/controls.ts";
import { isMultiple, optionsOf, optionValue } from "../forms/options.ts";
import { currentValue, filesOf, isChecked, selectedOptions } from "../forms/state.ts";
import { addTo, setOwn } from "../support/objects.ts";
import { isOfPage } from "./nodes.ts";

/** What `formFields` gives for one name. */
export type FieldValue = string | boolean | null | FieldValue[] | Fields;

/** Values by field name. `a[b]` nests, and `a[]` is an array. */
export interface Fields {
  [name: string]: FieldValue;
}

/** `null` is an unchecked box, and `undefined` an input without a value. */
type Reading = string | string[] | null | undefined;

function selectReading(select: Element): Reading {
  const marked = (): Element[] => optionsOf(select).filter((option) => hasAttribute(option, "selected"));
  const values = (isOfPage(select) ? selectedOptions(select) : marked()).map(optionValue);
  return isMultiple(select) ? values : (values.at(-1) ?? "");
}

function readingOf(field: Element): Reading {
  const type = fieldType(field);
  if (type === "select") return selectReading(field);
  if (isCheckable(field)) return isChecked(field) ? currentValue(field) : null;
  if (type === "textarea") return (stateOf(field)?.value ?? childText(field)).trim();
  if (!isOfPage(field)) return field.attribs.value;
  if (type === "file")
    return isMultiple(field) && stateOf(field) ? filesOf(field).map(({ name }) => name) : filesOf(field)[0]?.name;
  return stateOf(field)?.value ?? (hasAttribute(field, "value") ? currentValue(field) : undefined);
}

const isBlank = (value: unknown): boolean => value === null || (typeof value === "string" && value.trim() === "");

const isHidden = (field: Element): boolean => fieldType(field) === "hidden";

/** What the fields of one name come to. */
export function sharedReading(name: string, fields: readonly Element[]): Reading {
  if (name.endsWith("[]")) {
    // A blank hidden twin is there only so that an empty choice is still submitted.
    const isTwin = (field: Element): boolean => isHidden(field) && !field.attribs.value && !fields.every(isHidden);
    return fields.flatMap((field) => (isTwin(field) ? [] : (readingOf(field) ?? [])));
  }
  const hasChecked = fields.some((field) => isCheckable(field) && isChecked(field));
  const readings = fields.filter((field) => !(hasChecked && isHidden(field))).map(readingOf);
  return (
    readings.findLast((each) => each !== undefined && !isBlank(each)) ?? readings.find((each) => each !== undefined)
  );
}

/** The keys that a name spells: `a[b][]` is `a`, `b` and `""`. A name with stray brackets is one key. */
function keysOf(name: string): string[] {
  const [, first, rest] = /^([^[\]]+)((?:\[[^[\]]*\])+)$/.exec(name) ?? [];
  return first === undefined || rest === undefined ? [name] : [first, ...rest.slice(1, -1).split("][")];
}

type Path = readonly (string | number)[];

/** Groups fields by where their value goes. In `a[][b]`, a name that comes again begins the next item of `a`. */
function groupByPath(fields: readonly Element[]): Map<string, Element[]> {
  const groups = new Map<string, Element[]>();
  const lastItems = new Map<string, number>();
  for (const field of fields) {
    const keys = keysOf(field.attribs.name as string);
    const isList = keys.at(-1) === "";
    const path: (string | number)[] = isList ? keys.slice(0, -1) : keys;
    const gap = path.indexOf("");
    if (gap > 0) {
      const list = JSON.stringify(path.slice(0, gap));
      const item = lastItems.get(list) ?? 0;
      const taken = groups.get(JSON.stringify([isList, path.with(gap, item)]));
      const joins =
        isList || (isCheckable(field) && taken?.every((other) => isHidden(other) || fieldType(other) === "radio"));
      path[gap] = taken && !joins ? item + 1 : item;
      lastItems.set(list, path[gap]);
    }
    addTo(groups, JSON.stringify([isList, path]), field);
  }
  return groups;
}

function assign(target: Fields, [first, ...rest]: Path, value: FieldValue): void {
  const key = String(first);
  const present = Object.hasOwn(target, key) ? target[key] : undefined;
  if (rest.length === 0) {
    if (present === undefined || !isBlank(value)) setOwn(target, key, value);
    return;
  }
  const wantsArray = typeof rest[0] === "number";
  const fits = typeof present === "object" && present !== null && Array.isArray(present) === wantsArray;
  if (!fits) setOwn(target, key, wantsArray ? [] : {});
  assign(target[key] as Fields, rest, value);
}

const typed = (text: string): string | boolean => (text === "true" ? true : text === "false" ? false : text);

/** Describes the named inputs, selects and textareas among `elements`. */
export function describeFields(elements: readonly Element[]): Fields {
  const described: Fields = {};
  const fields = elements.filter((element) => fieldType(element) !== "" && element.attribs.name);
  for (const [key, group] of groupByPath(fields)) {
    const [, path] = JSON.parse(key) as [boolean, Path];
    const reading = sharedReading(group[0]?.attribs.name as string, group);
    if (reading === undefined) continue;
    assign(described, path, Array.isArray(reading) ? reading.map(typed) : reading && typed(reading));
  }
  return described;
}
