import { quote } from "../../errors/wording.ts";
import { listOf } from "../../support/objects.ts";
import { isRedirect, type RawResponse } from "../messages.ts";
import { parseUrl, urlFragment } from "../urls.ts";
import { isRepeated, type Navigation } from "./navigation.ts";
import { lastPolicy, policiesInHeader, refererOf } from "./referrer.ts";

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
  return urlFragment(url) || !urlFragment(from) ? url : new URL(url.href + urlFragment(from));
}

/** The request that a redirect leads to, by the Fetch standard; undefined if `response` is no redirect. */
export function redirectedRequest(request: Navigation, response: RawResponse): Navigation | undefined {
  const { status, headers } = response;
  if (!isRedirect(response)) return undefined;
  const url = locationUrl(listOf(headers.location ?? []), request.url);
  const objection = isRepeated(request) ? undefined : request.objectionToRedirect?.(url);
  if (objection) throw new Error(objection);
  const becomesGet = status === 303 ? request.method !== "HEAD" : status < 303 && request.method === "POST";
  const referer = refererOf(request);
  const keptHeaders = Object.entries(request.headers ?? {}).filter(
    ([name]) => !becomesGet || !name.startsWith("content-"),
  );
  return {
    ...request,
    url,
    method: becomesGet ? "GET" : request.method,
    followsPost: request.followsPost || request.method === "POST",
    body: becomesGet ? undefined : request.body,
    headers: url.origin === request.url.origin ? Object.fromEntries(keptHeaders) : undefined,
    referrer: referer === undefined ? undefined : new URL(referer),
    referrerPolicy: lastPolicy(policiesInHeader(response)) ?? request.referrerPolicy,
  };
}
