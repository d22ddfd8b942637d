import type { Element } from "domhandler";
import { bodyOf } from "../dom/focus.ts";
import { holdsContent, textOf, visibleTextOf } from "../dom/read-text.ts";
import { type Hiding, hidingOf } from "../dom/visibility.ts";
import { childElements } from "../dom/walk.ts";
import type { Page } from "../tab/page.ts";
import { unrunScripts } from "./page-scripts.ts";

/** The one element that holds all of the page's text in elements of its own, such as the root of an app. */
function wrapperIn(body: Element): Element | undefined {
  const [first, second] = childElements(body).filter((child) => holdsContent(child) && textOf(child) !== "");
  return first && !second && childElements(first).length > 0 ? first : undefined;
}

/** What hides a page as a whole. Pages do so until a script has checked or drawn something. */
export function hidingOfPage(page: Page): Hiding | undefined {
  const body = bodyOf(page.document);
  // A page that only XML has made, or a browser has yet to fill, has no body.
  if (body?.name !== "body") return undefined;
  const wrapper = !hidingOf(body) && unrunScripts(page).length > 0 ? wrapperIn(body) : undefined;
  const hiding = hidingOf(wrapper ?? body);
  return hiding && /^(hidden|display|visibility)$/.test(hiding.cause) && visibleTextOf(page.document) === ""
    ? hiding
    : undefined;
}
