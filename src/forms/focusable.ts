import type { Element, ParentNode } from "domhandler";
import { takesFocus } from "../dom/focus.ts";
import { isElement } from "../dom/nodes.ts";
import { inertCause, isVisible } from "../dom/visibility.ts";
import { descendants, withDescendants } from "../dom/walk.ts";
import { isDisabled } from "./controls.ts";

/** Whether a person can move the focus to `element`. */
export const isFocusable = (element: Element): boolean =>
  takesFocus(element) && isVisible(element) && !isDisabled(element) && !inertCause(element);

/** The first element that asks for the focus and can have it: `root` itself, or one below it. */
export const autofocusIn = (root: ParentNode): Element | undefined =>
  (isElement(root) ? withDescendants(root) : descendants(root)).find(
    (element) => element.attribs.autofocus !== undefined && isFocusable(element),
  );
