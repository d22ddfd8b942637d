import { metaContents } from "../dom/metadata.ts";
import { headerOf, type PageRequest } from "../net/messages.ts";
import { withoutFragment } from "../net/urls.ts";
import { type Page, requestFrom, resolveUrl } from "../tab/page.ts";

const REFRESH = /^\s*(?=[\d.])(\d*)(?:\.[\d.]*)?(?:$|(?=[;,\s])\s*[;,]?\s*(?:url\s*=\s*)?(?:"([^"]*)|'([^']*)|(.*)))/is;

/** The request of a `Refresh` header or meta refresh without a delay. One with a delay is not waited for. */
export function refreshRequest(page: Page): PageRequest | undefined {
  for (const content of [
    headerOf(page.response, "refresh") ?? "",
    ...metaContents(page.document, "http-equiv", "refresh"),
  ]) {
    const parts = REFRESH.exec(content);
    if (!parts || Number(parts[1]) > 0) continue;
    const address = parts[2] ?? parts[3] ?? parts[4];
    const url = address ? resolveUrl(page, address) : new URL(withoutFragment(page.url));
    if (url && url.protocol !== "javascript:") return { ...requestFrom(page, url), automatic: true };
  }
  return undefined;
}
