import type { Element } from "domhandler";
import { takesFocus } from "../dom/focus.ts";
import type { HtmlDocument } from "../dom/nodes.ts";
import { descendants } from "../dom/walk.ts";
import { fieldType } from "../forms/controls.ts";
import { isFocusable } from "../forms/focusable.ts";
import { radioGroup } from "../forms/owner.ts";
import { isChecked } from "../forms/state.ts";

const tabIndex = ({ attribs }: Element): number => Number.parseInt(attribs.tabindex ?? "", 10) || 0;

/** Whether Tab stops at `element`. A radio group is one stop: its choice, if it has one. */
export function isTabStop(element: Element, from?: Element): boolean {
  if (tabIndex(element) < 0 || !isFocusable(element)) return false;
  if (fieldType(element) !== "radio" || isChecked(element)) return true;
  return !radioGroup(element).some((radio) => radio === from || (isChecked(radio) && isFocusable(radio)));
}

/** Where Tab leads from `from`, which is the body if nothing has the focus. */
export function nextTabStop(document: HtmlDocument, from: Element): Element | undefined {
  const rank = (element: Element): number => (tabIndex(element) > 0 ? tabIndex(element) : Number.MAX_SAFE_INTEGER);
  const stops = descendants(document).filter((element) =>
    element === from ? takesFocus(from) : isTabStop(element, from),
  );
  if (tabIndex(from) >= 0) stops.sort((one, other) => rank(one) - rank(other));
  return stops[stops.indexOf(from) + 1];
}
