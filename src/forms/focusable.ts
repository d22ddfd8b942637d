import type { Element } from "domhandler";
import { takesFocus } from "../dom/focus.ts";
import { inertCause, isVisible } from "../dom/visibility.ts";
import { isDisabled } from "./controls.ts";

/** Whether a person can move the focus to `element`. */
export const isFocusable = (element: Element): boolean =>
  takesFocus(element) && isVisible(element) && !isDisabled(element) && !inertCause(element);
