import type { Element } from "domhandler";
import { labeledControl } from "../dom/labels.ts";
import { hasAttribute, isHtml, keyword } from "../dom/nodes.ts";
import { flatClosest, flatParent } from "../dom/shadow.ts";
import { isVisible } from "../dom/visibility.ts";
import { contains, firstChild, parentElement } from "../dom/walk.ts";
import { quote } from "../errors/wording.ts";
import { buttonType, fieldType, isButton, isCheckable, isControl, isDisabled } from "../forms/controls.ts";
import { isMultiple } from "../forms/options.ts";
import { formOwner } from "../forms/owner.ts";
import { LINK } from "../locate/kinds.ts";
import { type NoEffect, takeFiles } from "../tab/tab.ts";
import { invoke, isInvoker, toggleDetails } from "./disclosure.ts";
import { applyEdit } from "./edit-fields.ts";
import { followLink } from "./follow-link.ts";
import type { PageEvents } from "./page-events.ts";

const INACTIVE = "a browser does nothing with it";

function detailsOf(summary: Element): Element | undefined {
  const details = summary.name === "summary" ? parentElement(summary) : undefined;
  return details && isHtml(details, "details") && firstChild(details, "summary") === summary ? details : undefined;
}

/** Whether a browser has a default action for a click on this very element. */
export const isActivatable = (element: Element): boolean =>
  LINK.includes(element) || isControl(element) || isHtml(element, "label") || detailsOf(element) !== undefined;

/** Why a control has no form, to follow "because". */
export function lacksForm({ attribs }: Element): string {
  return attribs.form === undefined ? "it is in no form" : `its form=${quote(attribs.form)} names no form`;
}

function activateButton(events: PageEvents, button: Element): NoEffect {
  const form = formOwner(button);
  const type = buttonType(button);
  if (form && type === "reset") return void events.reset(form, button);
  if (form && type !== "button") return events.submit(form, button);
  if (form && keyword(button, "type") !== "button") return 'in a form, a button with a command needs type="button"';
  if (isInvoker(button)) return invoke(events, button);
  return hasAttribute(button, "type") && type === "button" ? 'it has type="button"' : lacksForm(button);
}

function activateLabel(events: PageEvents, label: Element, clicked: Element): NoEffect {
  const control = labeledControl(label);
  if (!control || isDisabled(control) || contains(control, clicked)) return INACTIVE;
  if (isVisible(control)) events.focus(control);
  return events.click(control);
}

function chooseFiles(events: PageEvents, field: Element): NoEffect {
  const { intent } = events;
  if (!intent?.files) return INACTIVE;
  applyEdit({ field, files: takeFiles(intent, isMultiple(field)) });
  return void events.changed(field);
}

function activateElement(events: PageEvents, element: Element, clicked: Element): NoEffect {
  if (fieldType(element) === "file") return chooseFiles(events, element);
  if (isButton(element)) return activateButton(events, element);
  if (LINK.includes(element)) return followLink(events, element);
  if (isHtml(element, "label")) return activateLabel(events, element, clicked);
  const details = detailsOf(element);
  if (!details) return INACTIVE;
  toggleDetails(events.document, details);
  events.toggled(details, "toggle");
  return undefined;
}

/** What a browser does for a click that no script has cancelled. Checkboxes and radio buttons have changed before. */
export function activate(events: PageEvents, clicked: Element): NoEffect {
  const element = flatClosest(clicked, isActivatable);
  if (!element) return INACTIVE;
  if (isDisabled(element)) return "it is disabled";
  // A radio button takes the click, even if it was chosen already.
  if (isCheckable(element)) return INACTIVE;
  const noEffect = activateElement(events, element, clicked);
  // What does nothing itself leaves the click to a link or button around it.
  const outer = noEffect && flatClosest(flatParent(element), (around) => LINK.includes(around) || isButton(around));
  return outer ? activate(events, outer) : noEffect;
}
