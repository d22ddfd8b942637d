import type { Element } from "domhandler";
import { withDescendants } from "../../../../dom/walk.ts";
import { buttonType, fieldType, isControl, isDisabled } from "../../../../forms/controls.ts";
import { type Entry, entryList } from "../../../../forms/entries.ts";
import { controlsOf } from "../../../../forms/owner.ts";
import { entriesOf } from "../../values.ts";
import { findElements } from "./selectors.ts";
import type { Four } from "./version.ts";

/** The elements whose values `element` stands for. For a GET, a container that is the source itself has none. */
function fieldsOf(element: Element, takesContent: boolean): Element[] {
  if (element.name === "button" || element.name.includes("-")) return [element];
  const isField = /^(input|select|textarea|fieldset)$/.test(element.name);
  return isField || (takesContent && element.name !== "body")
    ? withDescendants(element).filter(({ name }) => name !== "button")
    : [];
}

export interface Gathered {
  readonly entries: Entry[];
  /** The fields that must be valid, if the request is validated. */
  readonly fields: Element[];
}

/** The values that go with an element's request: its form's or its own, then the submitter's, then the included. */
export function gather(
  { attributes, runtime }: Four,
  source: Element,
  form: Element | undefined,
  given: Element | undefined,
  isQuery: boolean,
): Gathered {
  const entries = form ? entryList(form, undefined) : [];
  const seen = new Set(form ? controlsOf(form) : []);
  const fields = form ? [...seen] : [source];

  function add(element: Element, takesContent: boolean): void {
    for (const field of fieldsOf(element, takesContent)) {
      const { name } = field.attribs;
      if (!name || isDisabled(field) || seen.has(field)) continue;
      seen.add(field);
      // Anything with a name counts, though only a control has a value.
      entries.push(...(isControl(field) ? entriesOf(field) : [[name, "undefined"] as const]));
    }
  }

  if (!form) add(source, !isQuery);
  const isSubmit = source.name === "button" ? buttonType(source) === "submit" : fieldType(source) === "submit";
  const submitter = given ?? (form && isSubmit ? source : undefined);
  if (submitter?.attribs.name) {
    entries.push([submitter.attribs.name, submitter.attribs.value ?? ""]);
    seen.add(submitter);
  }
  for (const included of findElements(runtime, source, attributes.value(source, "hx-include") ?? "", [source])) {
    fields.push(...(included.name === "form" ? controlsOf(included) : [included]));
    add(included, true);
  }
  return { entries, fields };
}
