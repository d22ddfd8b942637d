import type { Element, ParentNode } from "domhandler";
import { addTo } from "../support/objects.ts";
import { derived, documentOf, HTML_NAMESPACE, isHtml, keyword, treeOf } from "./nodes.ts";
import { descendants, descendantsWhere, elementById, type Test } from "./walk.ts";

const LABELABLE = new Set(["button", "input", "meter", "output", "progress", "select", "textarea"]);
const NO_LABELS: readonly never[] = [];

/** Selects, in a browser, the custom elements that a script has made fields of. */
export const FORM_ASSOCIATED =
  ":is(:enabled, :disabled):not(button, fieldset, input, optgroup, option, select, textarea)";

export const isLabelable = (element: Element): boolean =>
  LABELABLE.has(element.name)
    ? element.namespace === HTML_NAMESPACE && keyword(element, "type") !== "hidden"
    : element.name.includes("-") && documentOf(element)?.reportedStates?.get(FORM_ASSOCIATED)?.has(element) === true;

/** The control that a `<label>` names. */
export function labeledControl(label: Element): Element | undefined {
  const id = label.attribs.for;
  if (id === undefined) return descendants(label).find((each) => isLabelable(each) && treeOf(each) === treeOf(label));
  const control = elementById(label, id);
  return control && isLabelable(control) ? control : undefined;
}

const isLabel: Test = (element) => isHtml(element, "label");

function indexLabels(root: ParentNode): Map<Element, Element[]> {
  const index = new Map<Element, Element[]>();
  for (const label of descendantsWhere(root, isLabel)) {
    const control = labeledControl(label);
    if (control) addTo(index, control, label);
  }
  return index;
}

/** The `<label>` elements of a control. */
export const labelsOf = (control: Element): readonly Element[] =>
  derived(control, indexLabels).get(control) ?? NO_LABELS;
