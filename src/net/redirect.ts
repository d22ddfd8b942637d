import { quote } from "../errors/wording.ts";
import { listOf } from "../support/objects.ts";
import { headerOf, type PageRequest, type RawResponse } from "./messages.ts";
import { lastPolicy, refererOf } from "./referrer.ts";
import { fragmentOf, parseUrl } from "./urls.ts";

const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);
const UNSAFE_SCHEMES = new Set(["about:", "blob:", "data:", "file:", "javascript:"]);

function locationUrl(locations: readonly string[], from: URL): URL {
  const [location = ""] = locations;
  if (locations.some((other) => other !== location)) throw new Error("it answered with several Location headers");
  // Header values are bytes, which browsers percent-encode as they are.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const url = parseUrl(escaped, from);
  if (!url) throw new Error(`its Location header, ${quote(location)}, is not a valid URL`);
  if (UNSAFE_SCHEMES.has(url.protocol))
    throw new Error(`its Location header is a ${url.protocol} URL, which browsers refuse`);
  return fragmentOf(url) || !fragmentOf(from) ? url : new URL(url.href + fragmentOf(from));
}

/** The request that a redirect leads to, by the Fetch standard; undefined if `response` is no redirect. */
export function redirectedRequest(request: PageRequest, response: RawResponse): PageRequest | undefined {
  const { status, headers } = response;
  if (!REDIRECT_STATUSES.has(status) || !headers.location) return undefined;
  const url = locationUrl(listOf(headers.location), request.url);
  const becomesGet = status === 303 ? request.method !== "HEAD" : status < 303 && request.method === "POST";
  const referer = refererOf(request);
  const keptHeaders = Object.entries(request.headers ?? {}).filter(
    ([name]) => !becomesGet || !name.startsWith("content-"),
  );
  return {
    ...request,
    url,
    method: becomesGet ? "GET" : request.method,
    body: becomesGet ? undefined : request.body,
    headers: url.origin === request.url.origin ? Object.fromEntries(keptHeaders) : undefined,
    referrer: referer === undefined ? undefined : new URL(referer),
    referrerPolicy: lastPolicy(headerOf(response, "referrer-policy")?.split(",") ?? []) ?? request.referrerPolicy,
  };
}
