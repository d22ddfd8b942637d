import type { Element, ParentNode } from "domhandler";
import { derived, isHtml, treeOf } from "../dom/nodes.ts";
import { parserFormOf } from "../dom/parser-hooks.ts";
import { ancestor, descendantsWhere, elementById } from "../dom/walk.ts";
import { addTo, memoized } from "../support/objects.ts";
import { fieldType, isControl } from "./controls.ts";

/** The form that a control belongs to. */
export function formOwner(control: Element): Element | undefined {
  const id = control.attribs.form;
  if (id !== undefined) {
    const named = elementById(control, id);
    return named && isHtml(named, "form") ? named : undefined;
  }
  const parsed = parserFormOf(control);
  return parsed && treeOf(parsed) === treeOf(control) ? parsed : ancestor(control, "form");
}

function indexControls(root: ParentNode): Map<Element | undefined, Element[]> {
  const index = new Map<Element | undefined, Element[]>();
  for (const element of descendantsWhere(root, isControl)) addTo(index, formOwner(element), element);
  return index;
}

/** The fields and buttons of each form, and under `undefined` those of none. */
export const controlsByOwner = (root: ParentNode): ReadonlyMap<Element | undefined, readonly Element[]> =>
  derived(root, indexControls);

/** The fields and buttons that `form` owns, in tree order. */
export const controlsOf = (form: Element): readonly Element[] => controlsByOwner(form).get(form) ?? [];

function indexRadioGroups(root: ParentNode): Map<Element, Element[]> {
  const groups = new Map<Element, Element[]>();
  const named = new Map<ParentNode, Map<string, Element[]>>();
  for (const [form, controls] of derived(root, indexControls)) {
    for (const radio of controls) {
      const { name } = radio.attribs;
      if (!name || fieldType(radio) !== "radio") continue;
      const byName = memoized(named, form ?? treeOf(radio), () => new Map());
      addTo(byName, name, radio);
      groups.set(radio, byName.get(name) as Element[]);
    }
  }
  return groups;
}

/** The radio buttons that share a name and a form with `radio`, itself included. */
export const radioGroup = (radio: Element): readonly Element[] =>
  derived(radio, indexRadioGroups).get(radio) ?? [radio];
