import type { ChildNode, Element } from "domhandler";
import { declaredDisplay, isBox, isReverted } from "./display.ts";
import { foreignChildTest } from "./foreign-content.ts";
import {
  derived,
  documentOf,
  HTML_NAMESPACE,
  hasAttribute,
  isElement,
  isHtml,
  keyword,
  SVG_NAMESPACE,
} from "./nodes.ts";
import { flatClosest, flatParent, undrawnChildren } from "./shadow.ts";
import { scriptedRuleOn, styleOf, stylesOf } from "./styles.ts";
import { firstChild, parentElement } from "./walk.ts";

export type HidingCause =
  | "hidden"
  | "display"
  | "visibility"
  | "closed"
  | "unrendered"
  | "content"
  | "fallback"
  | "unslotted"
  | "undrawn"
  | "inTable";

/** Why an element cannot be seen, and the element (itself or an ancestor) to blame. */
export interface Hiding {
  readonly by: Element;
  readonly cause: HidingCause;
}

const UNRENDERED = new Set(
  "base datalist head link meta noembed noframes noscript param rp script style template title".split(" "),
);

const TABLE_PARTS = new Set(["table", "tbody", "tfoot", "thead", "tr"]);

/** Their children are for browsers that cannot show them. */
const REPLACED = new Set(["audio", "canvas", "iframe", "meter", "progress", "video"]);

/** They have nothing but their box, so `display: contents` leaves nothing. */
const ONLY_A_BOX = new Set([...REPLACED, "br", "embed", "img", "input", "object", "select", "textarea", "wbr"]);

/** Why `element` and all in it are not displayed, judged without its ancestors. */
export function ownHiding(element: Element): HidingCause | undefined {
  const display = declaredDisplay(element);
  if (display === "contents" && ONLY_A_BOX.has(element.name)) return "display";
  if (display !== "none") return hidingByMarkup(element, display);
  // A computed value does not say whether it comes from the browser's own style sheet.
  return (stylesOf(element) && hidingByMarkup(element, undefined)) ?? "display";
}

function hidingByMarkup(element: Element, display: string | undefined): HidingCause | undefined {
  const { name, attribs } = element;
  if (element.namespace !== HTML_NAMESPACE) return undefined;
  if (UNRENDERED.has(name) || (name === "input" && keyword(element, "type") === "hidden")) return "unrendered";
  // The parser leaves such a form empty, and a test may still name that one to submit its fields.
  if (name === "form" && element.children.length > 0 && TABLE_PARTS.has(parentElement(element)?.name ?? ""))
    return "inTable";
  if (name === "audio" && attribs.controls === undefined) return "unrendered";
  if (attribs.hidden !== undefined && keyword(element, "hidden") === "until-found") return "hidden";
  // An inline `display` beats the browser's own style sheet, which is all that hides the rest.
  if (!isReverted(display)) return undefined;
  // Chromium counts the attribute among the page's own styles, which "revert" undoes.
  if (attribs.hidden !== undefined && display !== "revert") return "hidden";
  if (name === "dialog" && attribs.open !== undefined) return undefined;
  if (attribs.popover !== undefined) return documentOf(element)?.topLayer.has(element) ? undefined : "closed";
  return name === "dialog" ? "closed" : undefined;
}

/** How a displayed element keeps some of its children from view. */
export interface Concealment {
  readonly cause: HidingCause;
  readonly shows: (child: ChildNode) => boolean;
}

const showsNothing = (): boolean => false;

export function concealmentIn(parent: Element): Concealment | undefined {
  const { name, attribs } = parent;
  if (parent.namespace !== HTML_NAMESPACE) {
    const shows = foreignChildTest(parent);
    return shows && { cause: "undrawn", shows };
  }
  if (REPLACED.has(name) || (name === "object" && attribs.data)) return { cause: "fallback", shows: showsNothing };
  // Only a script can put an element inside a field.
  if (name === "input" || name === "textarea") return { cause: "undrawn", shows: (child) => !isElement(child) };
  if (styleOf(parent, "content-visibility") === "hidden" && isBox(parent))
    return { cause: "content", shows: showsNothing };
  if (name !== "details" || attribs.open !== undefined) return undefined;
  const summary = firstChild(parent, "summary");
  return { cause: "closed", shows: (child) => child === summary };
}

/** What the `visibility` of `element` itself says: shown, hidden, or nothing. Children inherit it. */
export function ownVisibility(element: Element): boolean | undefined {
  const inMarkup = element.namespace === SVG_NAMESPACE ? keyword(element, "visibility")?.trim() : undefined;
  const visibility = styleOf(element, "visibility") ?? (scriptedRuleOn(element) ? "hidden" : inMarkup);
  if (visibility === "visible" || visibility === "initial") return true;
  return visibility === "hidden" || visibility === "collapse" || element.name === "mphantom" ? false : undefined;
}

/** The two ways of being hidden. A descendant can undo only the second. */
interface Rendering {
  readonly absence?: Hiding | undefined;
  readonly invisibility?: Hiding | undefined;
  /** What it does not draw of its children. */
  inside?:
    | undefined
    | { readonly concealment: Concealment | undefined; readonly undrawn: ReadonlySet<ChildNode> | undefined };
}

const renderings = (): Map<Element, Rendering> => new Map();

function hidingByParent(element: Element, parent: Element, around: Rendering): Hiding | undefined {
  if (!around.inside) {
    const undrawn = undrawnChildren(parent);
    around.inside = { concealment: concealmentIn(parent), undrawn: undrawn.length > 0 ? new Set(undrawn) : undefined };
  }
  const { concealment, undrawn } = around.inside;
  if (undrawn?.has(element)) return { by: parent, cause: parent.name === "slot" ? "fallback" : "unslotted" };
  return concealment && !concealment.shows(element) ? { by: parent, cause: concealment.cause } : around.absence;
}

/** Each element is judged once, or a search would walk up from every one of its matches. */
function renderingOf(element: Element, known: Map<Element, Rendering>): Rendering {
  let rendering = known.get(element);
  if (rendering) return rendering;
  const parent = flatParent(element);
  const around = parent ? renderingOf(parent, known) : {};
  const cause = ownHiding(element);
  const visible = ownVisibility(element);
  rendering = {
    absence: cause ? { by: element, cause } : parent && hidingByParent(element, parent, around),
    invisibility:
      visible === undefined ? around.invisibility : visible ? undefined : { by: element, cause: "visibility" },
    inside: undefined,
  };
  known.set(element, rendering);
  return rendering;
}

/** Why `element` cannot be seen, if it cannot. */
export function hidingOf(element: Element): Hiding | undefined {
  const { absence, invisibility } = renderingOf(element, derived(element, renderings));
  return absence ?? invisibility;
}

export const isVisible = (element: Element): boolean => hidingOf(element) === undefined;

/** Whether `element` has a box, even if `visibility` hides that. */
export const isDisplayed = (element: Element): boolean =>
  renderingOf(element, derived(element, renderings)).absence === undefined;

/** A dialog that merely loses its `open` attribute is hidden, but stays modal. */
export const isModal = (element: Element): boolean =>
  isHtml(element, "dialog") &&
  (hasAttribute(element, "open") || !hasAttribute(element, "popover")) &&
  documentOf(element)?.topLayer.has(element) === true;

/** What makes `element` inert: an ancestor with `inert`, or a modal dialog in front of it. */
export function inertCause(element: Element): Element | undefined {
  const topLayer = documentOf(element)?.topLayer;
  const modal = topLayer?.size ? [...topLayer].findLast(isModal) : undefined;
  if (modal && !flatClosest(element, (candidate) => candidate === modal)) return modal;
  const cause = flatClosest(element, (candidate) => candidate === modal || hasAttribute(candidate, "inert"));
  return cause && hasAttribute(cause, "inert") ? cause : undefined;
}
