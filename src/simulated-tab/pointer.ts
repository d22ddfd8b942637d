import type { Element } from "domhandler";
import { culprit, tagOf } from "../dom/describe.ts";
import { labelsOf } from "../dom/labels.ts";
import { documentOf } from "../dom/nodes.ts";
import { flatClosest, flatDescendants } from "../dom/shadow.ts";
import { stateChanged, stylesOf } from "../dom/styles.ts";
import { isVisible } from "../dom/visibility.ts";
import { descendants } from "../dom/walk.ts";
import { ElementError } from "../errors/errors.ts";

/** Throws if the page's style sheets let the pointer pass through an element, all in it, and its labels. */
export function checkPointable(element: Element): void {
  const styles = stylesOf(element);
  if (!styles) return;
  const ownValue = (each: Element): string => styles.valueFor(each, "pointer-events") ?? "inherit";
  const blocker = (start: Element): Element | undefined => {
    const decider = flatClosest(start, (each) => !/^(inherit|revert)/.test(ownValue(each)));
    return decider && ownValue(decider) === "none" ? decider : undefined;
  };
  const by = blocker(element);
  if (!by || !isVisible(element)) return;
  if ([...flatDescendants(element), ...labelsOf(element)].some((each) => isVisible(each) && !blocker(each))) return;
  const rule = styles.blame(by, "pointer-events");
  throw new ElementError(
    `The pointer passes through ${tagOf(element)}, because ${culprit(by, element)} has pointer-events: none${rule ? ` ${rule}` : ""}.`,
  );
}

/** Whether the page's style sheets show something because `element` has the focus, as in a menu made of `:focus-within`. */
export function focusShowsMore(element: Element): boolean {
  const document = stylesOf(element) && documentOf(element);
  const focused = document?.focused;
  if (!document || !focused) return false;
  const shown = descendants(document).filter(isVisible);
  document.focused = undefined;
  stateChanged(document);
  const showsMore = !shown.every(isVisible);
  document.focused = focused;
  stateChanged(document);
  return showsMore;
}
