import { ACCEPT_ENCODING } from "../content/decompress.ts";
import { isSameSite } from "../cookies/cookies.ts";
import type { PageRequest } from "../messages.ts";
import { isTrustworthy } from "../urls.ts";
import { isRepeated, type Navigation } from "./navigation.ts";
import { originOf, refererOf } from "./referrer.ts";

export const USER_AGENT =
  "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36";
export const ACCEPT_LANGUAGE = "en-US,en;q=0.9";
const ACCEPT =
  "text/html,application/xhtml+xml,application/xml;q=0.9,image/jxl,image/avif,image/webp,image/apng,*/*;q=0.8," +
  "application/signed-exchange;v=b3;q=0.7";

function fetchSite(initiator: URL | undefined, urls: readonly URL[]): string {
  if (!initiator) return "none";
  if (urls.every((url) => url.origin === initiator.origin)) return "same-origin";
  return urls.every((url) => isSameSite(url, initiator)) ? "same-site" : "cross-site";
}

/** Chromium marks as a person's doing all that the address bar or the reload button starts, but not a return to a link's page. */
const isByUser = (request: Navigation): boolean =>
  request.reload || !request.initiator || !(request.automatic || request.isDownload || isRepeated(request));

/** Adds the headers that every request ends with. */
function withClosingHeaders(headers: Record<string, string>, request: PageRequest): Record<string, string> {
  const referer = refererOf(request);
  if (referer) headers.referer = referer;
  headers["accept-encoding"] = isTrustworthy(request.url) ? ACCEPT_ENCODING : "gzip, deflate";
  headers["accept-language"] = ACCEPT_LANGUAGE;
  return headers;
}

/** The headers of a browser's navigation, less cookies. `urls` are those of the redirects so far and of the request. */
export function navigationHeaders(request: Navigation, urls: readonly URL[]): Record<string, string> {
  const { url, method, body, initiator, isDownload } = request;
  const headers: Record<string, string> = {};
  const isSafe = method === "GET" || method === "HEAD";
  if (request.reload || !isSafe || (request.followsPost && !isRepeated(request)))
    headers["cache-control"] = "max-age=0";
  if (!isDownload) headers["upgrade-insecure-requests"] = "1";
  if (!isSafe && initiator) {
    const redirectedAcrossOrigins = urls.some((earlier) => earlier.origin !== url.origin);
    headers.origin = redirectedAcrossOrigins ? "null" : originOf(request, initiator);
  }
  if (body?.type) headers["content-type"] = body.type;
  headers["user-agent"] = USER_AGENT;
  if (!isDownload) headers.accept = ACCEPT;
  if (isTrustworthy(url)) {
    headers["sec-fetch-site"] = fetchSite(initiator, urls);
    headers["sec-fetch-mode"] = "navigate";
    if (isByUser(request)) headers["sec-fetch-user"] = "?1";
    headers["sec-fetch-dest"] = isDownload ? "empty" : request.isForFrame ? "iframe" : "document";
  }
  return withClosingHeaders(headers, request);
}

/** The headers of a request that is no navigation, less cookies. A script's request stays on its page's origin. */
export function resourceHeaders(request: PageRequest, urls: readonly URL[]): Record<string, string> {
  const { url, method, body, initiator, destination = "empty" } = request;
  const headers: Record<string, string> = { "user-agent": USER_AGENT };
  if (body?.type) headers["content-type"] = body.type;
  headers.accept = destination === "style" ? "text/css,*/*;q=0.1" : "*/*";
  if (initiator && method !== "GET" && method !== "HEAD") headers.origin = initiator.origin;
  if (isTrustworthy(url)) {
    headers["sec-fetch-site"] = fetchSite(initiator, urls);
    headers["sec-fetch-mode"] = destination === "empty" ? "cors" : "no-cors";
    headers["sec-fetch-dest"] = destination;
  }
  return withClosingHeaders(headers, request);
}
