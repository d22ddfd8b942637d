import { isIP } from "node:net";
import { Cookie, CookieJar, defaultPath, domainMatch, getPublicSuffix, pathMatch } from "tough-cookie";
import { isTrustworthy } from "../urls.ts";
import { CookieStore, isForHost } from "./cookie-store.ts";

const MAX_COOKIE_BYTES = 4096;
const MAX_LIFETIME_MS = 400 * 86_400_000;
/** Chromium sends a cookie without SameSite on a cross-site POST while it is this young. */
const LAX_ALLOWING_UNSAFE_MS = 120_000;

/** What a cookie must be like to have a name with each prefix. */
const PREFIX_RULES: readonly (readonly [RegExp, (cookie: Cookie) => boolean])[] = [
  [/^__(Secure|Host|Http)-/i, ({ secure }) => secure],
  [/^__Host-/i, ({ domain, path }) => domain === null && path === "/"],
  [/^__(Host-)?Http-/i, ({ httpOnly }) => httpOnly],
];

export const createJar = (): CookieJar => new CookieJar(new CookieStore(), { looseMode: true });

export const storeOf = (jar: CookieJar): CookieStore => jar.store as CookieStore;

/** A URL's host is canonical already, but for the brackets of an IPv6 address. */
const hostOf = ({ hostname }: URL): string => hostname.replace(/^[.[]|\]$/g, "");

/** `example.com` for `www.example.com`. An address, a public suffix and a host of one label have none. */
function registrableDomain(host: string): string | undefined {
  if (isIP(host) !== 0 || !host.includes(".")) return undefined;
  return getPublicSuffix(host, { allowSpecialUseDomain: true, ignoreError: true });
}

const siteOf = (url: URL): string => `${url.protocol}//${registrableDomain(hostOf(url)) ?? url.hostname}`;

export const isSameSite = (one: URL, other: URL): boolean =>
  one.origin === other.origin || siteOf(one) === siteOf(other);

const trimBlanks = (text: string): string => text.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, "");

/** tough-cookie reads only the attributes: it would trim 0xA0, a byte of many UTF-8 characters, off a value. */
function parseCookie(header: string): Cookie | undefined {
  const [pair = ""] = header.split(";", 1);
  const equals = pair.indexOf("=");
  const key = trimBlanks(pair.slice(0, Math.max(equals, 0)));
  const value = trimBlanks(pair.slice(equals + 1));
  const text = key + value;
  if (text === "" || text.length > MAX_COOKIE_BYTES || /[^ -~\x80-\uffff]/.test(text)) return undefined;
  // Sent back without a name, such a value would read as another cookie.
  if (key === "" && (value.includes("=") || PREFIX_RULES.some(([prefix]) => prefix.test(value)))) return undefined;
  const cookie = Cookie.parse(`name=value${header.slice(pair.length)}`);
  return cookie && Object.assign(cookie, { key, value });
}

function hasValidAttributes(cookie: Cookie, url: URL): boolean {
  const needsSecure =
    cookie.sameSite === "none" || cookie.extensions?.some((each) => /^partitioned\s*(=|$)/i.test(each));
  if (cookie.secure ? !isTrustworthy(url) : needsSecure) return false;
  return PREFIX_RULES.every(([prefix, isMet]) => !prefix.test(cookie.key) || isMet(cookie));
}

/** The hosts that a cookie is for; undefined if `host` may not set cookies for them. */
function reachOf({ domain }: Cookie, host: string): Pick<Cookie, "domain" | "hostOnly"> | undefined {
  if (domain === null) return { domain: host, hostOnly: true };
  const site = registrableDomain(host);
  if (!site) return domain === host ? { domain, hostOnly: true } : undefined;
  return domainMatch(host, domain, false) && domainMatch(domain, site, false) ? { domain, hostOnly: false } : undefined;
}

/** A fixed date: tough-cookie would count Max-Age from the last use, so that a cookie in use never expired. */
function expiryOf({ maxAge, expires }: Cookie): Cookie["expires"] {
  const now = Date.now();
  if (maxAge === null && (expires === null || expires === "Infinity")) return "Infinity";
  const wanted = maxAge === null ? Number(expires) : now + Number(maxAge) * 1000;
  return new Date(wanted > now ? Math.min(wanted, now + MAX_LIFETIME_MS) : 0);
}

const shadowsSecure = (cookie: Cookie, other: Cookie): boolean =>
  other.secure &&
  other.key === cookie.key &&
  Boolean(domainMatch(cookie.domain, other.domain, false) || domainMatch(other.domain, cookie.domain, false)) &&
  pathMatch(cookie.path ?? "/", other.path ?? "/");

/** Stores one Set-Cookie header, unless Chromium would drop it. `embedder` is the page of a request that is no navigation. */
export function storeCookie(jar: CookieJar, header: string, url: URL, embedder?: URL): void {
  const cookie = parseCookie(header);
  if (embedder && cookie?.sameSite !== "none" && !isSameSite(embedder, url)) return;
  const reach = cookie && hasValidAttributes(cookie, url) && reachOf(cookie, hostOf(url));
  if (!reach) return;
  const path = cookie.path ?? defaultPath(url.pathname);
  Object.assign(cookie, reach, { path, expires: expiryOf(cookie), maxAge: null });
  const store = storeOf(jar);
  if (isTrustworthy(url) || !store.current().some((other) => shadowsSecure(cookie, other))) store.put(cookie);
}

/** Removes the cookies of all the hosts of the site that `url` is on. */
export function clearSiteCookies(jar: CookieJar, url: URL): void {
  const site = (host: string): string => registrableDomain(host) ?? host;
  const store = storeOf(jar);
  for (const { domain } of store.current())
    if (domain && site(domain) === site(hostOf(url))) void store.removeCookies(domain, null);
}

function crossesSites(cookie: Cookie, method: string, isNavigation: boolean): boolean {
  if (cookie.sameSite === "none") return true;
  if (cookie.sameSite === "strict" || !isNavigation) return false;
  if (method === "GET" || method === "HEAD") return true;
  return cookie.sameSite !== "lax" && Date.now() - Number(cookie.creation) < LAX_ALLOWING_UNSAFE_MS;
}

/**
 * The Cookie header of a request that `initiator` started, or `""`.
 * As in Chromium, the redirects on the way have no say in whether it is same-site.
 */
export function cookieHeader(
  jar: CookieJar,
  url: URL,
  method: string,
  initiator: URL | undefined,
  isNavigation = true,
): string {
  const cookies = storeOf(jar).current();
  if (cookies.length === 0) return "";
  const host = hostOf(url);
  const isSecure = isTrustworthy(url);
  const sameSite = !initiator || isSameSite(initiator, url);
  return cookies
    .filter((cookie) => isForHost(cookie, host) && pathMatch(url.pathname, cookie.path ?? "/"))
    .filter((cookie) => (isSecure || !cookie.secure) && (sameSite || crossesSites(cookie, method, isNavigation)))
    .sort((one, other) => (other.path ?? "").length - (one.path ?? "").length)
    .map((cookie) => cookie.cookieString())
    .join("; ");
}
