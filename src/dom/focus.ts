import type { Element } from "domhandler";
import { documentOf, type HtmlDocument, hasAttribute } from "./nodes.ts";
import { descendants } from "./walk.ts";

const CONTROLS = new Set(["button", "input", "select", "summary", "textarea"]);

/** Whether `element` is of a kind that takes the focus. It may still be hidden or disabled. */
export const takesFocus = (element: Element): boolean =>
  CONTROLS.has(element.name) ||
  (element.name === "a" && hasAttribute(element, "href")) ||
  hasAttribute(element, "tabindex") ||
  hasAttribute(element, "contenteditable");

/** The focused element. One that has left the document has lost the focus. */
export function focusedElement(document: HtmlDocument): Element | undefined {
  const { focused } = document;
  return focused && documentOf(focused) === document ? focused : undefined;
}

/** What gets the keys while nothing has the focus. */
export function bodyOf(document: HtmlDocument): Element {
  const elements = descendants(document);
  return elements.find((element) => element.name === "body") ?? (elements[0] as Element);
}
