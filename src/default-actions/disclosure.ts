import type { Element } from "domhandler";
import { type HtmlDocument, hasAttribute, isHtml, keyword } from "../dom/nodes.ts";
import { descendants, elementById } from "../dom/walk.ts";
import { quote } from "../errors/wording.ts";
import { isButton } from "../forms/controls.ts";
import type { NoEffect } from "../tab/tab.ts";
import { closeDialog, hidePopover, type Stage, setOpen, showModal, showPopover } from "./top-layer.ts";

export function toggleDetails(document: HtmlDocument, details: Element): void {
  const opens = !hasAttribute(details, "open");
  const { name } = details.attribs;
  if (opens && name) {
    const group = descendants(document).filter((other) => isHtml(other, "details") && other.attribs.name === name);
    for (const other of group) if (hasAttribute(other, "open")) setOpen(other, false);
  }
  setOpen(details, opens);
}

function runCommand(stage: Stage, button: Element, target: Element, command: string): NoEffect {
  if (hasAttribute(target, "popover") && /^(show|hide|toggle)-popover$/.test(command)) {
    const hides = command === "hide-popover" || (command === "toggle-popover" && stage.document.topLayer.has(target));
    if (hides) hidePopover(stage, target);
    else showPopover(stage, target, button);
  } else if (isHtml(target, "dialog") && command === "show-modal") {
    showModal(stage, target, button);
  } else if (isHtml(target, "dialog") && (command === "close" || command === "request-close")) {
    closeDialog(stage, target);
  } else {
    return `a browser has no command ${quote(command)} for <${target.name}>`;
  }
  return undefined;
}

const named = (button: Element, attribute: string): Element | undefined =>
  hasAttribute(button, attribute) ? elementById(button, button.attribs[attribute] ?? "") : undefined;

const commandTarget = (button: Element): Element | undefined =>
  button.name === "button" ? named(button, "commandfor") : undefined;

/** The element that a button's `commandfor` or `popovertarget` names. */
export const invokedBy = (element: Element): Element | undefined =>
  isButton(element) ? (commandTarget(element) ?? named(element, "popovertarget")) : undefined;

export const isInvoker = (button: Element): boolean =>
  (button.name === "button" && hasAttribute(button, "commandfor")) || hasAttribute(button, "popovertarget");

/** Does what a button's `commandfor` or `popovertarget` asks. */
export function invoke(stage: Stage, button: Element): NoEffect {
  const target = invokedBy(button);
  if (!target) {
    const attribute = hasAttribute(button, "popovertarget") ? "popovertarget" : "commandfor";
    return `its ${attribute}=${quote(button.attribs[attribute] ?? "")} names no element`;
  }
  if (commandTarget(button)) return runCommand(stage, button, target, keyword(button, "command") ?? "");
  const action = keyword(button, "popovertargetaction");
  return runCommand(stage, button, target, `${action === "show" || action === "hide" ? action : "toggle"}-popover`);
}
