import { metadata } from "../dom/metadata.ts";
import { keyword } from "../dom/nodes.ts";
import { NavigationError } from "../errors/errors.ts";
import { headerOf, type PageRequest } from "../net/messages.ts";
import { withoutCredentials, withoutFragment } from "../net/urls.ts";
import { type Page, requestFrom, resolveUrl } from "./page.ts";

const REFRESH = /^\s*(?=[\d.])(\d*)(?:\.[\d.]*)?(?:$|(?=[;,\s])\s*[;,]?\s*(?:url\s*=\s*)?(?:"([^"]*)|'([^']*)|(.*)))/is;

/** A navigation that a page asks for by itself. */
export interface Refresh {
  readonly request: PageRequest;
  /** In milliseconds. */
  readonly delay: number;
}

/** Next.js redirects with this once it has begun to stream. Its scripts do not wait for the delay. */
const NEXT_REDIRECT = "__next-page-redirect";

function parseRefresh(page: Page, content: string, id?: string): Refresh[] {
  const parts = REFRESH.exec(content);
  if (!parts) return [];
  const address = parts[2] ?? parts[3] ?? parts[4];
  const url = address ? resolveUrl(page, address) : new URL(withoutFragment(page.url));
  const delay = id === NEXT_REDIRECT ? 0 : Number(parts[1]) * 1000;
  if (!url || url.protocol === "javascript:" || delay >= 2 ** 31) return [];
  return [{ request: { ...requestFrom(page, url), automatic: true }, delay }];
}

/** What the `Refresh` header or a meta refresh asks for soonest. */
export function refreshOf(page: Page): Refresh | undefined {
  const metas = metadata(page.document, "meta").filter((meta) => keyword(meta, "http-equiv") === "refresh");
  return [
    ...parseRefresh(page, headerOf(page.response, "refresh") ?? ""),
    ...metas.flatMap(({ attribs }) => parseRefresh(page, attribs.content ?? "", attribs.id)),
  ].sort((one, other) => one.delay - other.delay)[0];
}

export const refreshCaveat = ({ request, delay }: Refresh): string =>
  `After ${delay / 1000} s the page goes on to ${withoutCredentials(request.url).href}. A step follows it there if its timeout is at least ${delay}.`;

export const refreshLoop = (address: string | undefined, limit: number): Error =>
  new NavigationError(
    `${address} is in a redirect loop: pages refreshed or redirected themselves more than ${limit} times (limits.redirects).`,
  );
