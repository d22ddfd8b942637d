import type { Element } from "domhandler";
import { tokens } from "../dom/nodes.ts";
import { flatParent } from "../dom/shadow.ts";
import { LINK } from "../locate/kinds.ts";
import { urlFragment, withoutFragment } from "../net/urls.ts";
import type { Page } from "./page.ts";
import { fragmentTarget, resolveUrl } from "./page.ts";

/** Attributes by which a browser, or a script that is simulated or not, may make two links act differently. */
const BEHAVIOUR =
  /^(on|@|x-on:|v-on:|wire:|up-|(data-)?(phx-|hx-)|data-(turbo|method|to$|csrf|confirm|remote|params|action|(bs-)?t(oggle|arget))|download$|referrerpolicy$)/;

/** Whether a link stays on its page, at a fragment that names nothing: a script's link, such as `href="#"`. */
export function leadsNowhere(page: Page, url: URL): boolean {
  if (urlFragment(url) === "" || withoutFragment(url) !== withoutFragment(page.url)) return false;
  return url.hash.toLowerCase() !== "#top" && !fragmentTarget(page.document, url);
}

/** A text that two links share only if a click on either does the same. Undefined if that cannot be told. */
export function linkEffect(page: Page, link: Element): string | undefined {
  const url = LINK.includes(link) ? resolveUrl(page, link.attribs.href ?? "") : undefined;
  if (!url || url.protocol === "javascript:" || leadsNowhere(page, url)) return undefined;
  const facts: unknown[] = [url.href, tokens(link, "rel").some((token) => token.toLowerCase() === "noreferrer")];
  for (let element: Element | undefined = link; element; element = flatParent(element)) {
    const attributes = Object.entries(element.attribs).filter(([name]) => BEHAVIOUR.test(name));
    // A handler can tell which element it is on.
    if (element === link && attributes.some(([name]) => name === "onclick")) return undefined;
    if (attributes.length > 0) facts.push(attributes.sort());
  }
  return JSON.stringify(facts);
}
