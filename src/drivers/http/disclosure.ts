import type { Element } from "domhandler";
import { setAttribute, touch } from "../../dom/mutate.ts";
import { documentOf, type HtmlDocument, hasAttribute, isHtml, keyword } from "../../dom/nodes.ts";
import { isModal } from "../../dom/visibility.ts";
import { closest, contains, descendants, elementById } from "../../dom/walk.ts";
import { quote } from "../../errors/wording.ts";
import type { NoEffect } from "../driver.ts";

function setOpen(element: Element, open: boolean): void {
  setAttribute(element, "open", open ? "" : undefined);
  touch(element);
}

export function toggleDetails(document: HtmlDocument, details: Element): void {
  const opens = !hasAttribute(details, "open");
  const { name } = details.attribs;
  if (opens && name) {
    const group = descendants(document).filter((other) => isHtml(other, "details") && other.attribs.name === name);
    for (const other of group) if (hasAttribute(other, "open")) setOpen(other, false);
  }
  setOpen(details, opens);
}

export function closeDialog(dialog: Element): void {
  setOpen(dialog, false);
  documentOf(dialog)?.topLayer.delete(dialog);
}

const dismissesItself = (element: Element): boolean =>
  ["", "auto", "hint"].includes(keyword(element, "popover") ?? "manual");

function invokedBy(button: Element): Element | undefined {
  const id = button.attribs.commandfor ?? button.attribs.popovertarget;
  return id === undefined ? undefined : elementById(button, id);
}

/** Closes the automatic popovers that a click on `element` is outside of. */
export function lightDismiss({ topLayer }: HtmlDocument, element: Element): void {
  if (topLayer.size === 0) return;
  const invoker = closest(element, (candidate) => invokedBy(candidate) !== undefined);
  for (const popover of [...topLayer].filter(dismissesItself).reverse()) {
    // Those below it in the stack are the ones that it was opened from.
    if (contains(popover, element) || (invoker && invokedBy(invoker) === popover)) return;
    topLayer.delete(popover);
  }
}

/** What Escape does: closes the topmost popover or modal dialog. */
export function closeTopmost(document: HtmlDocument): void {
  const topmost = [...document.topLayer].findLast(
    (element) => documentOf(element) === document && (isModal(element) || dismissesItself(element)),
  );
  if (topmost && !isModal(topmost)) document.topLayer.delete(topmost);
  else if (topmost && keyword(topmost, "closedby") !== "none") closeDialog(topmost);
}

function runCommand({ topLayer }: HtmlDocument, target: Element, command: string): NoEffect {
  if (hasAttribute(target, "popover") && /^(show|hide|toggle)-popover$/.test(command)) {
    if (command === "hide-popover" || (command === "toggle-popover" && topLayer.has(target))) topLayer.delete(target);
    else topLayer.add(target);
  } else if (isHtml(target, "dialog") && command === "show-modal") {
    if (!hasAttribute(target, "open")) topLayer.add(target);
    setOpen(target, true);
  } else if (isHtml(target, "dialog") && (command === "close" || command === "request-close")) {
    closeDialog(target);
  } else {
    return `a browser has no command ${quote(command)} for <${target.name}>`;
  }
  return undefined;
}

export const isInvoker = (button: Element): boolean =>
  hasAttribute(button, "commandfor") || hasAttribute(button, "popovertarget");

/** Does what a button's `commandfor` or `popovertarget` asks. */
export function invoke(document: HtmlDocument, button: Element): NoEffect {
  const attribute = hasAttribute(button, "commandfor") ? "commandfor" : "popovertarget";
  const target = invokedBy(button);
  if (!target) return `its ${attribute}=${quote(button.attribs[attribute] ?? "")} names no element`;
  if (attribute === "commandfor") return runCommand(document, target, keyword(button, "command") ?? "");
  const action = keyword(button, "popovertargetaction");
  return runCommand(document, target, `${action === "show" || action === "hide" ? action : "toggle"}-popover`);
}
