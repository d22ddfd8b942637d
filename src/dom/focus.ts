import type { Element } from "domhandler";
import { documentOf, type HtmlDocument, hasAttribute } from "./nodes.ts";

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
