import type { Element } from "domhandler";
import { derived, documentOf, type HtmlDocument } from "./nodes.ts";
import { inlineStyle } from "./style.ts";

export type StyleProperty = "display" | "visibility" | "content-visibility" | "pointer-events" | "float" | "position";

/** What a page's style sheets make of its elements. A document without them goes by `style` attributes alone. */
export interface Styles {
  /** The value that wins on the element. Undefined leaves it to the `style` attribute and the browser's own sheet. */
  valueFor(element: Element, property: StyleProperty): string | undefined;
  /** Where that value comes from, to follow "has display: none". */
  blame(element: Element, property: StyleProperty): string | undefined;
}

const styles = new WeakMap<HtmlDocument, Styles>();
/** Spares a process without any the walk from each element up to its document. */
let areInUse = false;

export function setStyles(document: HtmlDocument, given: Styles): void {
  styles.set(document, given);
  areInUse = true;
}

export function stylesOf(element: Element): Styles | undefined {
  const document = areInUse ? documentOf(element) : undefined;
  return document && styles.get(document);
}

/** The value that the page gives a property of `element`. `valid` tells which values a `style` attribute may have. */
export const styleOf = (element: Element, property: StyleProperty, valid: RegExp): string | undefined =>
  stylesOf(element)?.valueFor(element, property) ?? inlineStyle(element, property, valid);

const readsState = (): true => true;

/** Notes that how the page looks rests on a field's state, the focus, the pointer or the fragment. */
export const noteStateRead = (element: Element): true => derived(element, readsState);

/** One of those has changed. */
export function stateChanged(document: HtmlDocument | undefined): void {
  if (document?.derived.has(readsState)) document.derived.clear();
}
