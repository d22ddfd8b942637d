import type { Element } from "domhandler";
import { tokens } from "../dom/nodes.ts";
import { quote } from "../errors/wording.ts";
import type { Navigation } from "../net/client/navigation.ts";
import { lastPolicy } from "../net/client/referrer.ts";
import { type Page, requestFrom, resolveUrl } from "../tab/page.ts";
import type { NoEffect } from "../tab/tab.ts";
import type { PageEvents } from "./page-events.ts";

/** `no-referrer`, if a link or form asks for it with `rel`. */
export const relPolicy = (element: Element): string | undefined =>
  tokens(element, "rel").some((token) => token.toLowerCase() === "noreferrer") ? "no-referrer" : undefined;

/** Where an `href` or `action` leads, or why it leads nowhere. */
export function destinationOf(page: Page, address: string): URL | string {
  const url = resolveUrl(page, address);
  if (!url) return `${quote(address)} is not a valid URL`;
  return url.protocol === "javascript:" ? "it leads to a javascript: URL, and no script is run" : url;
}

/** HTML's "follow the hyperlink". A link that names another window opens in this one. */
export function followLink({ context, page }: PageEvents, link: Element): NoEffect {
  const url = destinationOf(page, link.attribs.href ?? "");
  if (typeof url === "string") return url;
  const policy = relPolicy(link) ?? lastPolicy([link.attribs.referrerpolicy ?? ""]);
  const download = url.origin === page.url.origin ? link.attribs.download : undefined;
  const request: Navigation = { ...requestFrom(page, url, policy), isDownload: download !== undefined };
  context.plan(() => context.navigate(request, { download }));
  return undefined;
}
