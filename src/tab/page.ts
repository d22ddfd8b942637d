import { unescape as percentDecode } from "node:querystring";
import type { Element, ParentNode } from "domhandler";
import { metaContents, metadata } from "../dom/metadata.ts";
import type { HtmlDocument } from "../dom/nodes.ts";
import { derived, isHtml } from "../dom/nodes.ts";
import { descendants, elementById } from "../dom/walk.ts";
import { LEGACY_POLICIES, lastPolicy, policiesInHeader } from "../net/client/referrer.ts";
import type { Encoding } from "../net/content/encoding.ts";
import type { PageRequest, PageResponse } from "../net/messages.ts";
import { isHttp, parseUrl } from "../net/urls.ts";
import { directivesOf, sandboxDenies, violated } from "./content-policy.ts";

/** A loaded document, and what a browser knows about it. */
export interface Page {
  /** Changes with the fragment and with a live patch. */
  url: URL;
  readonly document: HtmlDocument;
  readonly encoding: Encoding;
  readonly response: PageResponse;
  /** The response whose body a script has put in the place of the page's own. */
  shownResponse?: PageResponse | undefined;
  /** Where the page may differ from what a browser shows, as sentences for any failure on it. */
  readonly caveats: Set<string>;
}

/** The element that the fragment of `url` names. */
export function fragmentTarget(document: HtmlDocument, { hash }: URL): Element | undefined {
  const named = (name: string): Element | undefined =>
    elementById(document, name) ??
    descendants(document).find((each) => isHtml(each, "a") && each.attribs.name === name);
  return hash ? (named(hash.slice(1)) ?? named(percentDecode(hash.slice(1)))) : undefined;
}

const firstBase = (document: ParentNode): Element | undefined =>
  metadata(document, "base").find((base) => base.attribs.href !== undefined);

export function baseUrlOf(page: Page): URL {
  const { document, url } = page;
  const href = derived(document, firstBase)?.attribs.href;
  const base = href === undefined ? undefined : parseUrl(href, url);
  if (!base || base.protocol === "data:" || base.protocol === "javascript:") return url;
  return violated(directivesOf(page, "base-uri"), base, url) ? url : base;
}

/** A URL in the page's markup, resolved as HTML does: against `<base>`, with its query in the page's encoding. */
export function resolveUrl(page: Page, text: string): URL | undefined {
  const cleaned = text.replace(/^[\0- ]+|(?<![\0- ])[\0- ]+$|[\t\n\r]/g, "");
  const encoded = cleaned.replace(
    /^([^?#]*\?)([^#]+)/,
    (_, head: string, query: string) => head + page.encoding.queryEncode(query),
  );
  return parseUrl(encoded, baseUrlOf(page));
}

/** The origin and host that an address in the page's markup leads to. A plain path, as most links have, is not parsed. */
export function hostOf(page: Page, text: string): Pick<URL, "origin" | "hostname"> | undefined {
  const base = /^\/(\w|$)/.test(text) ? baseUrlOf(page) : undefined;
  return base && isHttp(base) ? base : resolveUrl(page, text);
}

function referrerPolicyOf({ document, response }: Page): string | undefined {
  const fromMeta = metaContents(document, "name", "referrer").map(
    (policy) => LEGACY_POLICIES.get(policy.toLowerCase()) ?? policy,
  );
  return lastPolicy([...policiesInHeader(response), ...fromMeta]);
}

/** A GET that `page` starts. `referrerPolicy` overrides the page's. */
export function requestFrom(page: Page, url: URL, referrerPolicy = referrerPolicyOf(page)): PageRequest {
  // A sandboxed page has an origin that is the same as no other.
  if (sandboxDenies(page.response, "allow-same-origin"))
    return { url, method: "GET", initiator: new URL("about:blank") };
  return { url, method: "GET", initiator: page.url, referrer: page.url, referrerPolicy };
}
