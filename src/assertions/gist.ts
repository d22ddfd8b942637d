import type { Element, ParentNode } from "domhandler";
import { declaredRole } from "../aria/attributes.ts";
import { isElement, isHtml } from "../dom/nodes.ts";
import { shownTextOf, visibleTextOf } from "../dom/read-text.ts";
import { isModal, isVisible } from "../dom/visibility.ts";
import { closest, contains, descendants } from "../dom/walk.ts";

const ALERT_ROLES = new Set(["alert", "alertdialog", "status"]);
/** How apps without ARIA mark their flash messages and errors. */
const ALERT_NAME = /(^|[\s_-])(alert|flash|notice|error(s|list|note|Explanation)?)($|[\s_-])/;
const CHROME = new Set(["aside", "footer", "header", "nav"]);
const MAX_ALERTS = 3;

const isAlert = (element: Element): boolean =>
  isModal(element) ||
  ALERT_ROLES.has(declaredRole(element) ?? "") ||
  (ALERT_NAME.test(`${element.attribs.id ?? ""} ${element.attribs.class ?? ""}`) &&
    !/^(html|body|main|form)$/.test(element.name));

const isMain = (element: Element): boolean => isHtml(element, "main") || declaredRole(element) === "main";

const isChrome = (element: Element): boolean =>
  declaredRole(element) === "navigation" || (CHROME.has(element.name) && !closest(element, isMain));

/** What tells most about a page or scope, and is so quoted first: its alerts, then its main content. */
export function gistOf(scope: ParentNode): string {
  const elements = descendants(scope);
  const alerts: Element[] = [];
  for (const element of elements) {
    if (alerts.length === MAX_ALERTS) break;
    if (isAlert(element) && !alerts.some((outer) => contains(outer, element)) && visibleTextOf(element))
      alerts.push(element);
  }
  const main = elements.find((element) => isMain(element) && isVisible(element)) ?? scope;
  if (isElement(main) && !isVisible(main)) return "";
  const rest = shownTextOf(main, (element) =>
    alerts.includes(element) || (!isElement(scope) && isChrome(element)) ? " " : undefined,
  );
  return [...alerts.map(visibleTextOf), rest].filter(Boolean).join(" | ") || visibleTextOf(scope);
}
