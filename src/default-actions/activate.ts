import type { Element } from "domhandler";
import { labeledControl } from "../dom/labels.ts";
import { hasAttribute, isHtml, keyword } from "../dom/nodes.ts";
import { isVisible } from "../dom/visibility.ts";
import { closest, contains, firstChild, parentElement } from "../dom/walk.ts";
import type { Browser, Driver, Intent, NoEffect } from "../drivers/driver.ts";
import { quote } from "../errors/wording.ts";
import { buttonType, isButton, isControl, isDisabled } from "../forms/controls.ts";
import { controlsOf, formOwner } from "../forms/owner.ts";
import { resetField } from "../forms/state.ts";
import { LINK } from "../locate/kinds.ts";
import type { Page } from "../tab/page.ts";
import { invoke, isInvoker, toggleDetails } from "./disclosure.ts";
import { followLink } from "./follow-link.ts";
import { stageOf } from "./top-layer.ts";

/** A driver with the page and browser that it works in. */
export interface PageDriver extends Driver {
  readonly browser: Browser;
  readonly page: Page;
}

const INACTIVE = "a browser does nothing with it";

function detailsOf(summary: Element): Element | undefined {
  const details = summary.name === "summary" ? parentElement(summary) : undefined;
  return details && isHtml(details, "details") && firstChild(details, "summary") === summary ? details : undefined;
}

const isActivatable = (element: Element): boolean =>
  LINK.includes(element) || isControl(element) || isHtml(element, "label") || detailsOf(element) !== undefined;

/** Why a control has no form, to follow "because". */
export function lacksForm({ attribs }: Element): string {
  return attribs.form === undefined ? "it is in no form" : `its form=${quote(attribs.form)} names no form`;
}

function activateButton(driver: PageDriver, button: Element, intent: Intent): NoEffect {
  const form = formOwner(button);
  const type = buttonType(button);
  if (form && type === "reset") {
    for (const control of controlsOf(form)) resetField(control);
    return undefined;
  }
  if (form && type !== "button") return driver.submit(form, button, intent);
  if (form && keyword(button, "type") !== "button") return 'in a form, a button with a command needs type="button"';
  if (isInvoker(button)) return invoke(stageOf(driver, driver.page.document), button);
  return hasAttribute(button, "type") && type === "button" ? 'it has type="button"' : lacksForm(button);
}

function activateLabel(driver: PageDriver, label: Element, clicked: Element, intent: Intent): NoEffect {
  const control = labeledControl(label);
  if (!control || isDisabled(control) || contains(control, clicked)) return INACTIVE;
  if (isVisible(control)) driver.focus(control);
  return driver.click(control, intent);
}

function activateElement(driver: PageDriver, element: Element, clicked: Element, intent: Intent): NoEffect {
  if (isButton(element)) return activateButton(driver, element, intent);
  if (LINK.includes(element)) return followLink(driver.browser, driver.page, element);
  if (isHtml(element, "label")) return activateLabel(driver, element, clicked, intent);
  const details = detailsOf(element);
  if (!details) return INACTIVE;
  toggleDetails(driver.page.document, details);
  return undefined;
}

/** What a browser does for a click that no script has cancelled. Checkboxes and radio buttons have changed before. */
export function activate(driver: PageDriver, clicked: Element, intent: Intent): NoEffect {
  const element = closest(clicked, isActivatable);
  if (!element) return INACTIVE;
  if (isDisabled(element)) return "it is disabled";
  const noEffect = activateElement(driver, element, clicked, intent);
  // What does nothing itself leaves the click to a link or button around it.
  const outer = noEffect && closest(parentElement(element), (around) => LINK.includes(around) || isButton(around));
  return outer ? activate(driver, outer, intent) : noEffect;
}
