import type { Element } from "domhandler";
import { derived, documentOf, type HtmlDocument } from "./nodes.ts";
import { inlineStyle } from "./style.ts";
import type { StyleProperty, Styles } from "./style-properties.ts";
import { PROPERTIES } from "./style-properties.ts";

/** Spares a process without any the walk from each element up to its document. */
let areInUse = false;

export function setStyles(document: HtmlDocument, given: Styles): void {
  document.styles = given;
  areInUse = true;
}

export function stylesOf(element: Element): Styles | undefined {
  return areInUse ? documentOf(element)?.styles : undefined;
}

/** The value that the page gives a property of `element`. */
export const styleOf = (element: Element, property: StyleProperty): string | undefined =>
  stylesOf(element)?.valueFor(element, property) ?? inlineStyle(element, property, PROPERTIES[property].valid);

const readsState = (): true => true;

/** Notes that how the page looks rests on a field's state, the focus, the pointer or the fragment. */
export const noteStateRead = (element: Element): true => derived(element, readsState);

/** One of those has changed. */
export function stateChanged(document: HtmlDocument | undefined): void {
  if (document?.derived.has(readsState)) document.derived.clear();
}
