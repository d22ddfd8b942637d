import type { Element, ParentNode } from "domhandler";
import { takesFocus } from "../dom/focus.ts";
import { isElement } from "../dom/nodes.ts";
import { inertCause, isVisible } from "../dom/visibility.ts";
import { descendants, withDescendants } from "../dom/walk.ts";
import { isDisabled } from "./controls.ts";

/** Whether a person can move the focus to `element`. */
export const isFocusable = (element: Element): boolean =>
  takesFocus(element) && isVisible(element) && !isDisabled(element) && !inertCause(element);

/** The elements that ask for the focus: `root` itself, and those below it. */
export const autofocused = (root: ParentNode): Element[] =>
  (isElement(root) ? withDescendants(root) : descendants(root)).filter(
    ({ attribs }) => attribs.autofocus !== undefined,
  );

/** The first of them that can have it. */
export const autofocusIn = (root: ParentNode): Element | undefined => autofocused(root).find(isFocusable);
