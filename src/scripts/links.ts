// Links that only a script makes work, and whether two links do the same.

import type { Element } from "domhandler";
import { declaredRole } from "../aria/attributes.ts";
import { tagOf } from "../dom/describe.ts";
import { tokens } from "../dom/nodes.ts";
import { flatClosest, flatParent } from "../dom/shadow.ts";
import { ScriptNeeded } from "../errors/errors.ts";
import { quote, USE_A_BROWSER } from "../errors/wording.ts";
import { LINK } from "../locate/kinds.ts";
import { urlFragment, withoutFragment } from "../net/urls.ts";
import { memoized } from "../support/objects.ts";
import { fragmentTarget, type Page, resolveUrl } from "../tab/page.ts";
import { markingsOf } from "./marks.ts";

/** Attributes by which a browser, or a library that is simulated, may make two links act differently. */
const SIMULATED =
  /^((data-)?(phx-|hx-)|data-(turbo|method|to$|csrf|confirm|params|(bs-)?target)|download$|referrerpolicy$)/;

/** Whether a link stays on its page, at a fragment that names nothing: a script's link, such as `href="#"`. */
function leadsNowhere(page: Page, url: URL): boolean {
  if (urlFragment(url) === "" || withoutFragment(url) !== withoutFragment(page.url)) return false;
  return url.hash.toLowerCase() !== "#top" && !fragmentTarget(page.document, url);
}

/** A link that leads nowhere is of no use without a script. With a handler in plain sight, following it would be a false pass. */
export function noteIfScriptLink(page: Page, link: Element, url: URL): void {
  if (!leadsNowhere(page, url)) return;
  const subject = `link ${quote(LINK.names(link)[0] ?? tagOf(link))} has href=${quote(link.attribs.href ?? "")}`;
  if (link.attribs.onclick?.trim())
    throw new ScriptNeeded(`The ${subject} and an onclick, so only a script makes it work, and none is run`);
  page.caveats.add(`The ${subject}: the click on it may have needed a script, and none is run. ${USE_A_BROWSER}`);
}

/** A text that two links share only if a click on either does the same. Undefined if that cannot be told. */
function effectOf(page: Page, link: Element): string | undefined {
  const url = LINK.includes(link) ? resolveUrl(page, link.attribs.href ?? "") : undefined;
  // A handler can tell which element it is on.
  if (!url || url.protocol === "javascript:" || leadsNowhere(page, url) || link.attribs.onclick !== undefined)
    return undefined;
  const facts: unknown[] = [url.href, tokens(link, "rel").some((token) => token.toLowerCase() === "noreferrer")];
  for (let element: Element | undefined = link; element; element = flatParent(element)) {
    const heard = markingsOf(element).flatMap(({ attribute, mark }) => (mark.listens ? attribute : []));
    const attributes = Object.entries(element.attribs).filter(([name]) => SIMULATED.test(name) || heard.includes(name));
    if (attributes.length > 0) facts.push(attributes.sort());
  }
  return JSON.stringify(facts);
}

const isRow = (element: Element): boolean =>
  /^(tr|li|dd|dt)$/.test(element.name) || /^(row|listitem)$/.test(declaredRole(element) ?? "");

const isList = (element: Element): boolean =>
  /^(table|ul|ol|menu|dl)$/.test(element.name) || /^(table|grid|treegrid|list)$/.test(declaredRole(element) ?? "");

/** Whether links in two rows of one table or list differ in their data, by which a script would tell the rows apart. */
function differByRow(links: readonly Element[]): boolean {
  const lists = new Map<Element | undefined, { rows: Set<Element>; data: Set<string> }>();
  for (const link of links) {
    const data: unknown[] = [];
    for (let element: Element | undefined = link; element; element = flatParent(element)) {
      data.push(
        ...Object.entries(element.attribs)
          .filter(([name]) => name.startsWith("data-"))
          .sort(),
      );
      if (!isRow(element)) continue;
      const parent = flatParent(element);
      const list = memoized(lists, flatClosest(parent, isList) ?? parent, () => ({
        rows: new Set<Element>(),
        data: new Set<string>(),
      }));
      list.rows.add(element);
      list.data.add(JSON.stringify(data));
      if (list.rows.size > 1 && list.data.size > 1) return true;
    }
  }
  return false;
}

/** Whether a click on any of these would do the same. */
export function areOneLink(page: Page, links: readonly Element[]): boolean {
  const effect = effectOf(page, links[0] as Element);
  return effect !== undefined && links.every((link) => effectOf(page, link) === effect) && !differByRow(links);
}
