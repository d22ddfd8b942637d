import type { Element } from "domhandler";
import { createElement } from "../../../dom/create.ts";
import { insert, remove } from "../../../dom/mutate.ts";
import { hasAttribute } from "../../../dom/nodes.ts";
import { textOf } from "../../../dom/read-text.ts";
import { fieldType, isCheckable, isControl } from "../../../forms/controls.ts";
import { type Entry, entryList } from "../../../forms/entries.ts";
import { controlsOf } from "../../../forms/owner.ts";
import { currentValue, isChecked } from "../../../forms/state.ts";
import { setOwn } from "../../../support/objects.ts";
import type { Dialect } from "../dialect.ts";
import type { JsonObject } from "../json.ts";
import { recall } from "../patch/memory.ts";

const VALUE_PREFIX = "phx-value-";

/** The element's `value` property, which more than fields have: that of an `<li>` is 0. */
function valueProperty(element: Element): string | number | undefined {
  const { name, attribs } = element;
  if (fieldType(element) === "file") return currentValue(element).replace(/^(?=.)/, "C:\\fakepath\\");
  if (isControl(element) || name === "option") return currentValue(element);
  if (name === "li") return Number.parseInt(attribs.value ?? "", 10) || 0;
  if (name === "meter" || name === "progress") return Number(attribs.value) || 0;
  if (name === "output") return textOf(element);
  return name === "data" ? (attribs.value ?? "") : undefined;
}

/** What an event carries: `first`, the element's `phx-value-*` and its own value, then the value of `JS.push`. */
export function eventValue(
  element: Element,
  first: JsonObject | undefined,
  pushed: JsonObject | undefined,
): JsonObject {
  const values: JsonObject = { ...first };
  for (const [name, value] of Object.entries(element.attribs)) {
    if (name.startsWith(VALUE_PREFIX)) setOwn<unknown>(values, name.slice(VALUE_PREFIX.length), value);
  }
  const own = valueProperty(element);
  if (isCheckable(element) && !isChecked(element)) delete values.value;
  else if (own !== undefined) values.value = own;
  return { ...values, ...pushed };
}

/** Puts a button's name and value among its form's fields, in the button's place. Gives the stand-in, if it has a name. */
export function standInFor(button: Element | undefined): Element | undefined {
  if (!button?.parent || !button.attribs.name) return undefined;
  const { name, value = "", form } = button.attribs;
  const input = createElement("input", { type: "hidden", name, value, ...(form && { form }) });
  insert(button.parent, input, button);
  return input;
}

function entriesWith(form: Element, submitter: Element | undefined): Entry[] {
  const standIn = standInFor(submitter);
  const entries = entryList(form, undefined);
  if (standIn) remove(standIn);
  return entries;
}

/** The names that nobody has changed or submitted yet, unless all their fields are hidden inputs. */
function unusedNames(form: Element, dialect: Dialect): Set<string | undefined> {
  const optsOut = (element: Element): boolean =>
    dialect.optsOutOfUnused && hasAttribute(element, "phx-no-unused-field");
  const controls = dialect.marksUnused && !optsOut(form) ? controlsOf(form) : [];
  const unused = new Set(
    controls.filter((control) => fieldType(control) !== "hidden").map(({ attribs }) => attribs.name),
  );
  for (const control of controls) if (recall(control)?.used || optsOut(control)) unused.delete(control.attribs.name);
  return unused;
}

/** `user[name]` becomes `user[_unused_name]`, and `tags[]` becomes `_unused_tags[]`. */
const unusedTwin = (name: string): string => name.replace(/[^[\]]+\]?(\[\])?$/, "_unused_$&");

export interface FormEventOptions {
  readonly submitter?: Element | undefined;
  /** Sends this name alone. */
  readonly only?: string | undefined;
  readonly meta: JsonObject;
}

/** A form's fields as a query string. Files are left out, and line breaks stay as they are. */
export function formFields(form: Element, dialect: Dialect, submitter?: Element, only?: string): string {
  const entries = entriesWith(form, submitter);
  const fileNames = new Set(entries.flatMap(([name, value]) => (typeof value === "string" ? [] : name)));
  const unused = unusedNames(form, dialect);
  const params = new URLSearchParams();
  for (const [name, value] of entries) {
    if (fileNames.has(name) || (only !== undefined && name !== only)) continue;
    if (unused.has(name) && name !== submitter?.attribs.name) params.append(unusedTwin(name), "");
    params.append(name, value as string);
  }
  return params.toString();
}

/** The `value` and `meta` of a form event. */
export const formPayload = (form: Element, dialect: Dialect, { submitter, only, meta }: FormEventOptions): JsonObject =>
  withMeta(formFields(form, dialect, submitter, only), dialect, meta);

export function withMeta(fields: string, dialect: Dialect, meta: JsonObject): JsonObject {
  if (dialect.hasMeta) return { value: fields, meta };
  const params = new URLSearchParams(fields);
  for (const [name, value] of Object.entries(meta)) params.append(name, String(value));
  return { value: params.toString() };
}

/** What a form held when the socket was lost. */
export interface SavedForm {
  /** Its `phx-change`. */
  readonly binding: string | undefined;
  readonly fields: string;
  readonly meta: JsonObject;
}
