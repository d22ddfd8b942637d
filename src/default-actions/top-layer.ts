// Popovers and dialogs: what opens and closes them, and where the focus goes.

import type { Element } from "domhandler";
import { focusedElement } from "../dom/focus.ts";
import { setAttribute, setInTopLayer, touch } from "../dom/mutate.ts";
import { documentOf, type HtmlDocument, hasAttribute, isHtml, keyword } from "../dom/nodes.ts";
import { flatClosest } from "../dom/shadow.ts";
import { isModal } from "../dom/visibility.ts";
import { contains, descendants, descendantsWhere } from "../dom/walk.ts";
import { autofocusIn, isFocusable } from "../forms/focusable.ts";
import { isTabStop } from "./tab-order.ts";

/** A document, and the way to move its focus. */
export interface Stage {
  readonly document: HtmlDocument;
  focus(element: Element | undefined): unknown;
  toggled(element: Element, type: "close"): void;
}

/** The button that opened each popover or dialog, which gets the focus back. */
const openers = new WeakMap<Element, Element>();

export function setOpen(element: Element, open: boolean): void {
  setAttribute(element, "open", open ? "" : undefined);
  touch(element);
}

const isAutomatic = (element: Element): boolean =>
  !isModal(element) && ["", "auto", "hint"].includes(keyword(element, "popover") ?? "manual");

const isHint = (popover: Element): boolean => keyword(popover, "popover") === "hint";

const automaticPopovers = ({ topLayer }: HtmlDocument): Element[] => [...topLayer].filter(isAutomatic);

/** The popover that `element` is in, the one that that lies in or was opened from, and so on. */
function popoversAround(
  document: HtmlDocument,
  element: Element | undefined,
  found = new Set<Element>(),
): Set<Element> {
  const popover = flatClosest(element, (candidate) => document.topLayer.has(candidate) && !found.has(candidate));
  if (!popover) return found;
  found.add(popover);
  popoversAround(document, popover, found);
  return popoversAround(document, openers.get(popover), found);
}

function leaveTopLayer(stage: Stage, element: Element): void {
  const { document } = stage;
  const focused = focusedElement(document);
  for (const popover of automaticPopovers(document).reverse()) {
    if (popover !== element && popoversAround(document, popover).has(element)) setInTopLayer(document, popover, false);
  }
  const wasOpen = setInTopLayer(document, element, false);
  if (focused && isFocusable(focused)) return;
  const opener = wasOpen ? openers.get(element) : undefined;
  if (focused || opener) stage.focus(opener && isFocusable(opener) ? opener : undefined);
}

/** Closes the automatic popovers, but for those around `elements` and those that `spares`. */
function closeOthers(
  stage: Stage,
  elements: readonly (Element | undefined)[],
  spares?: (popover: Element) => boolean,
): void {
  const kept = new Set<Element>();
  for (const element of elements) popoversAround(stage.document, element, kept);
  for (const popover of automaticPopovers(stage.document).reverse()) {
    if (!kept.has(popover) && !spares?.(popover)) leaveTopLayer(stage, popover);
  }
}

function enterTopLayer(stage: Stage, element: Element, opener: Element): void {
  openers.set(element, opener);
  setInTopLayer(stage.document, element, true);
  const isDialog = isHtml(element, "dialog");
  const target = autofocusIn(element) ?? (isDialog ? descendants(element).find((each) => isTabStop(each)) : undefined);
  if (target || isDialog) stage.focus(target);
}

export function showPopover(stage: Stage, popover: Element, opener: Element): void {
  if (stage.document.topLayer.has(popover)) return;
  if (isAutomatic(popover)) closeOthers(stage, [popover, opener], (other) => isHint(popover) && !isHint(other));
  enterTopLayer(stage, popover, opener);
}

export function hidePopover(stage: Stage, popover: Element): void {
  if (stage.document.topLayer.has(popover) && !isModal(popover)) leaveTopLayer(stage, popover);
}

export function showModal(stage: Stage, dialog: Element, opener: Element): void {
  if (hasAttribute(dialog, "open")) return;
  closeOthers(stage, [dialog]);
  setOpen(dialog, true);
  enterTopLayer(stage, dialog, opener);
}

export function closeDialog(stage: Stage, dialog: Element): void {
  if (!hasAttribute(dialog, "open")) return;
  setOpen(dialog, false);
  leaveTopLayer(stage, dialog);
  stage.toggled(dialog, "close");
}

function closedBy(dialog: Element): string {
  const given = keyword(dialog, "closedby") ?? "";
  if (["any", "closerequest", "none"].includes(given)) return given;
  return isModal(dialog) ? "closerequest" : "none";
}

const isOpenDialog = (element: Element): boolean => isHtml(element, "dialog") && hasAttribute(element, "open");

const isDialog = ({ name }: Element): boolean => name === "dialog";

/** The dialogs that the markup has open, below the top layer; then all that is in it. */
function openLayers(document: HtmlDocument): Element[] {
  const { topLayer } = document;
  const inMarkup = descendantsWhere(document, isDialog).filter(
    (dialog) => isOpenDialog(dialog) && !topLayer.has(dialog),
  );
  return [...inMarkup, ...[...topLayer].filter((element) => documentOf(element) === document)];
}

/** Closes what a click on `element` is outside of. `invoked` is what the clicked button controls. */
export function lightDismiss(stage: Stage, element: Element, invoked: Element | undefined): void {
  if (stage.document.topLayer.size > 0) closeOthers(stage, [element, invoked]);
  const dialog = openLayers(stage.document).findLast(isOpenDialog);
  if (dialog && closedBy(dialog) === "any" && !contains(dialog, element)) closeDialog(stage, dialog);
}

/** What Escape does: closes the topmost popover or dialog that lets itself be closed. */
export function closeTopmost(stage: Stage): void {
  const topmost = openLayers(stage.document).findLast(
    (element) => isAutomatic(element) || isModal(element) || (isOpenDialog(element) && closedBy(element) !== "none"),
  );
  if (topmost && !isOpenDialog(topmost)) hidePopover(stage, topmost);
  else if (topmost && closedBy(topmost) !== "none") closeDialog(stage, topmost);
}
