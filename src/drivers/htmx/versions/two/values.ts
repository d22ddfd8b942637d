import type { Element } from "domhandler";
import { hasAttribute } from "../../../../dom/nodes.ts";
import { closest, descendants } from "../../../../dom/walk.ts";
import { buttonType, fieldType, isControl } from "../../../../forms/controls.ts";
import { type Entry, entryList } from "../../../../forms/entries.ts";
import { controlsOf } from "../../../../forms/owner.ts";
import { currentValue } from "../../../../forms/state.ts";
import { asText, entriesOf, formOf } from "../../values.ts";
import { type Attributes, own } from "./attributes.ts";

/** `entries` less those whose names `later` has, and then `later`. */
export function overridden(entries: readonly Entry[], later: readonly Entry[]): readonly Entry[] {
  if (later.length === 0) return entries;
  const names = new Set(later.map(([name]) => name));
  return [...entries.filter(([name]) => !names.has(name)), ...later];
}

/** A list repeats its name, and an object becomes JSON. */
export const entriesFrom = (values: Record<string, unknown>): Entry[] =>
  Object.entries(values).flatMap(([name, value]): Entry[] =>
    Array.isArray(value)
      ? value.map((item) => [name, String(item)])
      : [[name, typeof value === "object" ? JSON.stringify(value) : String(value)]],
  );

export const urlEncoded = (entries: readonly Entry[]): string =>
  entries
    .map((entry) =>
      asText(entry)
        .map((part) => encodeURIComponent(part.toWellFormed()))
        .join("="),
    )
    .join("&");

/** htmx looks only at the element's own `disabled` and at fieldsets, and takes a reset or image button for a field. */
const hasOwnValue = (element: Element): boolean =>
  isControl(element) &&
  Boolean(element.attribs.name) &&
  !/^(button|submit)$/.test(element.name === "input" ? fieldType(element) : (buttonType(element) ?? "")) &&
  !closest(element, (each) => (each === element || each.name === "fieldset") && hasAttribute(each, "disabled"));

export interface Gathered {
  readonly entries: readonly Entry[];
  /** The fields that must be valid for the request to go. */
  readonly checked: Element[];
}

/** The values that go with an element's request. `button` is the one that was last clicked in it, if it is a form. */
export function gather(attributes: Attributes, source: Element, verb: string, button: Element | undefined): Gathered {
  const seen = new Set<Element>();
  const fields: Element[] = [];

  function add(entries: Entry[], element: Element | undefined): Entry[] {
    if (!element || seen.has(element)) return entries;
    seen.add(element);
    if (hasOwnValue(element)) fields.push(element);
    if (element.name !== "form") return hasOwnValue(element) ? [...entries, ...entriesOf(element)] : entries;
    let kept = entries;
    for (const control of controlsOf(element)) {
      // The form brings a field that is here already. Taking that out moves its namesakes to the end.
      const { name } = control.attribs;
      const doubles =
        fieldType(control) === "file" || control.name === "select"
          ? entriesOf(control).map(([, value]) => value)
          : [currentValue(control)];
      if (seen.has(control))
        kept = [
          ...kept.filter(([key]) => key !== name),
          ...kept.filter(([key, value]) => key === name && !doubles.includes(value)),
        ];
      seen.add(control);
      fields.push(control);
    }
    return [
      ...kept,
      ...entryList(element, undefined).filter(([, value]) => typeof value === "string" || value.name !== ""),
    ];
  }

  const foremost = verb === "get" ? [] : add([], formOf(source));
  let entries = add([], source);
  const pressed =
    button ??
    (source.name === "button" || (source.name === "input" && source.attribs.type === "submit") ? source : undefined);
  if (pressed?.attribs.name !== undefined) foremost.push([pressed.attribs.name, pressed.attribs.value ?? ""]);
  for (const included of attributes.elements(source, "hx-include")) {
    const inner = included.name === "form" ? [] : descendants(included).filter((each) => fieldType(each) !== "");
    entries = [included, ...inner].reduce(add, entries);
  }
  const validates =
    (source.name === "form" && !hasAttribute(source, "novalidate")) || own(source, "hx-validate") === "true";
  return {
    entries: overridden(entries, foremost),
    checked: validates && !(button && hasAttribute(button, "formnovalidate")) ? fields : [],
  };
}

/** What `hx-params` lets through. */
export function filtered(entries: readonly Entry[], params: string | undefined): readonly Entry[] {
  if (params === undefined || params === "*") return entries;
  const names = params
    .replace(/^not /, "")
    .split(",")
    .map((name) => name.trim());
  if (params.startsWith("not ")) return entries.filter(([name]) => !names.includes(name));
  return params === "none" ? [] : names.flatMap((wanted) => entries.filter(([name]) => name === wanted));
}
