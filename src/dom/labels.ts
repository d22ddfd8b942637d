import type { Element, ParentNode } from "domhandler";
import { addTo } from "../support/objects.ts";
import { derived, HTML_NAMESPACE, isElement, isHtml, keyword, tokens } from "./nodes.ts";
import { gatherText, type Substitute, textOf, tidy } from "./text.ts";
import { ownHiding } from "./visibility.ts";
import { descendants, elementById } from "./walk.ts";

const LABELABLE = new Set(["button", "input", "meter", "output", "progress", "select", "textarea"]);
const NO_LABELS: readonly never[] = [];

export const isLabelable = (element: Element): boolean =>
  LABELABLE.has(element.name) && element.namespace === HTML_NAMESPACE && keyword(element, "type") !== "hidden";

/** The control that a `<label>` names. */
export function labeledControl(label: Element): Element | undefined {
  const id = label.attribs.for;
  if (id === undefined) return descendants(label).find(isLabelable);
  const control = elementById(label, id);
  return control && isLabelable(control) ? control : undefined;
}

function indexLabels(root: ParentNode): Map<Element, Element[]> {
  const index = new Map<Element, Element[]>();
  for (const element of descendants(root)) {
    const control = isHtml(element, "label") && labeledControl(element);
    if (control) addTo(index, control, element);
  }
  return index;
}

/** The `<label>` elements of a control. */
export const labelsOf = (control: Element): readonly Element[] =>
  derived(control, indexLabels).get(control) ?? NO_LABELS;

/** How an element reads inside another's name: not at all if hidden, else by its `aria-label` or `alt`. */
export const spoken: Substitute = (element) => {
  if (element.name === "title") return undefined;
  if (element.attribs["aria-hidden"] === "true" || ownHiding(element)) return "";
  const alternative = element.attribs["aria-label"] || (element.name === "img" ? element.attribs.alt : undefined);
  return alternative ? ` ${alternative} ` : undefined;
};

/** A label's text less that of its control: as written and, if that differs, as a screen reader says it. */
export function labelTexts(label: Element, control?: Element): string[] {
  const withoutControl: Substitute = (element) =>
    element === control || element.name === "select" || element.name === "textarea" ? " " : undefined;
  const written = tidy(gatherText(label, withoutControl));
  if (!label.children.some((child) => child !== control && isElement(child))) return [written];
  const said = tidy(gatherText(label, (element) => withoutControl(element) ?? spoken(element)));
  return said === written ? [written] : [written, said];
}

/** The text of the elements that `aria-labelledby` names, joined. */
export function labelledByText(element: Element): string {
  if (element.attribs["aria-labelledby"] === undefined) return "";
  const sources = tokens(element, "aria-labelledby").flatMap((id) => elementById(element, id) ?? []);
  return tidy(sources.map((source) => source.attribs["aria-label"] || textOf(source)).join(" "));
}

const labelNameCache = (): Map<Element, string[]> => new Map();

/** Everything that labels `element`: its `<label>`s, `aria-label` and `aria-labelledby`. */
export function labelNames(element: Element): readonly string[] {
  const cache = derived(element, labelNameCache);
  let names = cache.get(element);
  if (!names) {
    names = [];
    for (const label of labelsOf(element)) names.push(...labelTexts(label, element));
    const { "aria-label": ariaLabel, "aria-labelledby": labelledBy } = element.attribs;
    if (ariaLabel) names.push(tidy(ariaLabel));
    if (labelledBy) names.push(labelledByText(element));
    cache.set(element, names);
  }
  return names;
}
