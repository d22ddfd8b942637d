import type { Element } from "domhandler";
import { metadata } from "../dom/metadata.ts";
import { hasAttribute, isHtml, tokens } from "../dom/nodes.ts";
import { descendants } from "../dom/walk.ts";
import { quote } from "../errors/wording.ts";
import type { Navigation } from "../net/client/navigation.ts";
import { lastPolicy } from "../net/client/referrer.ts";
import { contentTypeOf } from "../net/content/content.ts";
import { noteIfScriptLink } from "../scripts/links.ts";
import { type Page, requestFrom, resolveUrl } from "../tab/page.ts";
import type { NoEffect } from "../tab/tab.ts";
import type { BrowsingContext } from "./browsing-context.ts";
import type { PageEvents } from "./page-events.ts";

/** `no-referrer`, if a link or form asks for it with `rel`. */
export const relPolicy = (element: Element): string | undefined =>
  tokens(element, "rel").some((token) => token.toLowerCase() === "noreferrer") ? "no-referrer" : undefined;

/** The `<iframe>` that a link's or a form's `target`, or else the page's `<base>`, names. */
export function targetFrame({ document }: Page, target: string | undefined): Element | undefined {
  const name = target || metadata(document, "base").find((base) => hasAttribute(base, "target"))?.attribs.target;
  if (!name || name.startsWith("_")) return undefined;
  return descendants(document).find((element) => isHtml(element, "iframe") && element.attribs.name === name);
}

/** Where an `href` or `action` leads, or why it leads nowhere. */
export function destinationOf(page: Page, address: string): URL | string {
  const url = resolveUrl(page, address);
  if (!url) return `${quote(address)} is not a valid URL`;
  return url.protocol === "javascript:" ? "it leads to a javascript: URL, and no script is run" : url;
}

/** A `data:` URL holds its own response. A browser saves that, but never lets a link show it. */
function saveData(context: BrowsingContext, url: URL, download: string | undefined): NoEffect {
  const request = { url, method: "GET" };
  const declared = { headers: { "content-type": url.pathname.replace(/(;\s*base64)?,.*/is, "") || "text/plain" } };
  const { kind } = contentTypeOf({ ...declared, status: 200, statusText: "", body: Buffer.alloc(0) });
  if (download === undefined && kind !== "file") return "a browser does not open a data: URL from a link";
  context.plan(() => context.navigate(request, { download: download ?? "" }));
  return undefined;
}

/** HTML's "follow the hyperlink". A link that names another window opens in this one. */
export function followLink({ context, page }: PageEvents, link: Element): NoEffect {
  const url = destinationOf(page, link.attribs.href ?? "");
  if (typeof url === "string") return url;
  if (url.protocol === "data:") return saveData(context, url, link.attribs.download);
  noteIfScriptLink(page, link, url);
  const policy = relPolicy(link) ?? lastPolicy([link.attribs.referrerpolicy ?? ""]);
  const download = url.origin === page.url.origin ? link.attribs.download : undefined;
  const request: Navigation = { ...requestFrom(page, url, policy), isDownload: download !== undefined };
  const frame = download === undefined ? targetFrame(page, link.attribs.target) : undefined;
  context.plan(() => context.navigate(request, { download, frame }));
  return undefined;
}
