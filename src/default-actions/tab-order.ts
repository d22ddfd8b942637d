import type { Element } from "domhandler";
import type { HtmlDocument } from "../dom/nodes.ts";
import { flatDescendants } from "../dom/shadow.ts";
import { fieldType } from "../forms/controls.ts";
import { isFocusable } from "../forms/focusable.ts";
import { radioGroup } from "../forms/owner.ts";
import { checkedRadio, isChecked } from "../forms/state.ts";

const tabIndex = ({ attribs }: Element): number => Number.parseInt(attribs.tabindex ?? "", 10) || 0;

/** Whether Tab stops at `element`. A radio group is one stop: its choice, if it has one. */
export function isTabStop(element: Element, from?: Element): boolean {
  if (tabIndex(element) < 0 || !isFocusable(element)) return false;
  if (fieldType(element) !== "radio" || isChecked(element)) return true;
  const checked = checkedRadio(element);
  return !(checked && isFocusable(checked)) && !(from && radioGroup(from) === radioGroup(element));
}

/** Where Tab, or with -1 Shift+Tab, leads from `from`, which is the body if nothing has the focus. */
export function nextTabStop(document: HtmlDocument, from: Element, direction: 1 | -1): Element | undefined {
  const rank = (element: Element): number => (tabIndex(element) > 0 ? tabIndex(element) : Number.MAX_SAFE_INTEGER);
  const stops = flatDescendants(document).filter((element) =>
    element === from ? from.name !== "body" : isTabStop(element, from),
  );
  if (tabIndex(from) >= 0) stops.sort((one, other) => rank(one) - rank(other));
  const at = stops.indexOf(from);
  return at < 0 && direction < 0 ? stops.at(-1) : stops[at + direction];
}
