import type { AnyNode, Element } from "domhandler";
import { documentOf, HTML_NAMESPACE, hasAttribute, isHtml, keyword } from "./nodes.ts";
import { inlineStyle } from "./style.ts";
import { closest, contains, firstChild, parentElement } from "./walk.ts";

export type HidingCause = "hidden" | "display" | "visibility" | "closed" | "unrendered";

/** Why an element cannot be seen, and the element (itself or an ancestor) to blame. */
export interface Hiding {
  readonly by: Element;
  readonly cause: HidingCause;
}

const UNRENDERED = new Set(
  "base datalist head link meta noembed noframes noscript param rp script style template title".split(" "),
);

const RENDERED_NAMESPACES = new Set<string | undefined>([HTML_NAMESPACE, "http://www.w3.org/2000/svg"]);

/** Why `element` and all in it are not displayed, judged without its ancestors. */
export function ownHiding(element: Element): HidingCause | undefined {
  const { name, attribs } = element;
  if (name === "input" && keyword(element, "type") === "hidden") return "unrendered";
  // An inline `display` beats the browser's own style sheet, which is all that hides the rest.
  const display = inlineStyle(element, "display");
  if (display === "none") return "display";
  if (UNRENDERED.has(name) && RENDERED_NAMESPACES.has(element.namespace)) return "unrendered";
  if (display !== undefined || element.namespace !== HTML_NAMESPACE) return undefined;
  if (attribs.hidden !== undefined) return "hidden";
  if (name === "dialog" && attribs.open !== undefined) return undefined;
  if (attribs.popover !== undefined) return documentOf(element)?.topLayer.has(element) ? undefined : "closed";
  return name === "dialog" ? "closed" : undefined;
}

/** Whether `parent` is a closed `<details>` that folds `child` away. */
export const foldsAway = (parent: Element, child: AnyNode): boolean =>
  isHtml(parent, "details") && !hasAttribute(parent, "open") && firstChild(parent, "summary") !== child;

/** What the inline `visibility` of `element` itself says: shown, hidden, or nothing. Children inherit it. */
export function ownVisibility(element: Element): boolean | undefined {
  const visibility = inlineStyle(element, "visibility");
  if (visibility === "hidden" || visibility === "collapse") return false;
  return visibility === "visible" ? true : undefined;
}

/** Why `element` cannot be seen, if it cannot. Style sheets are not read. */
export function hidingOf(element: Element): Hiding | undefined {
  let visibilityDecided = false;
  for (let current: Element | undefined = element; current; ) {
    const cause = ownHiding(current);
    if (cause) return { by: current, cause };
    if (!visibilityDecided) {
      const visible = ownVisibility(current);
      if (visible === false) return { by: current, cause: "visibility" };
      visibilityDecided = visible === true;
    }
    const parent = parentElement(current);
    if (parent && foldsAway(parent, current)) return { by: parent, cause: "closed" };
    current = parent;
  }
  return undefined;
}

export const isVisible = (element: Element): boolean => hidingOf(element) === undefined;

export const isModal = (element: Element): boolean =>
  isHtml(element, "dialog") && hasAttribute(element, "open") && documentOf(element)?.topLayer.has(element) === true;

/** What makes `element` inert: an ancestor with `inert`, or a modal dialog in front of it. */
export function inertCause(element: Element): Element | undefined {
  const topLayer = documentOf(element)?.topLayer;
  const modal = topLayer?.size ? [...topLayer].findLast(isModal) : undefined;
  if (modal && !contains(modal, element)) return modal;
  const cause = closest(element, (candidate) => candidate === modal || hasAttribute(candidate, "inert"));
  return cause && hasAttribute(cause, "inert") ? cause : undefined;
}
