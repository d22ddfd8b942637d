// Groups of which only one member can be on. Where the markup turns several on, the order of parsing decides.
import type { Element } from "domhandler";
import { hasAttribute, keyword } from "./nodes.ts";

/** Radio buttons with a `checked` attribute that the parser unchecked for a later one. A reset takes them out. */
export const displacedRadios = new WeakSet<Element>();

/** Hears each element as the parser makes it, with a way to ask which form it is being put in. */
export function exclusiveGroups(): (element: Element, formAround: () => Element | undefined) => void {
  const openDetails = new Set<string>();
  const forms = new Map<string, Element>();
  const checked = new Map<Element | undefined, Map<string, Element>>();

  function check(radio: Element, name: string, form: Element | undefined): void {
    const byName = checked.get(form) ?? new Map<string, Element>();
    const earlier = byName.get(name);
    if (earlier) displacedRadios.add(earlier);
    checked.set(form, byName.set(name, radio));
  }

  /** Until now, the buttons that name this form were in the groups of those without one. */
  function adopt(form: Element, id: string): void {
    forms.set(id, form);
    for (const [name, radio] of checked.get(undefined) ?? []) {
      if (radio.attribs.form !== id) continue;
      checked.get(undefined)?.delete(name);
      check(radio, name, form);
    }
  }

  return (element, formAround) => {
    const { name, id, form } = element.attribs;
    if (element.name === "form") {
      if (id && !forms.has(id)) adopt(element, id);
    } else if (element.name === "details") {
      if (!name || !hasAttribute(element, "open")) return;
      if (openDetails.has(name)) delete element.attribs.open;
      openDetails.add(name);
    } else if (name && hasAttribute(element, "checked") && keyword(element, "type") === "radio") {
      check(element, name, form === undefined ? formAround() : forms.get(form));
    }
  };
}
