import { isIP } from "node:net";
import { Cookie, CookieJar, getPublicSuffix } from "tough-cookie";
import { isTrustworthy } from "./urls.ts";

const MAX_COOKIE_BYTES = 4096;
const MAX_LIFETIME_SECONDS = 400 * 86_400;
/** Chromium sends a cookie without SameSite on a cross-site POST while it is this young. */
const LAX_ALLOWING_UNSAFE_MS = 120_000;

export const createJar = (): CookieJar => new CookieJar(undefined, { looseMode: true });

function siteOf({ protocol, hostname }: URL): string {
  const isAddress = hostname.startsWith("[") || isIP(hostname) !== 0;
  const domain = isAddress ? undefined : getPublicSuffix(hostname, { allowSpecialUseDomain: true, ignoreError: true });
  return `${protocol}//${domain ?? hostname}`;
}

export const isSameSite = (one: URL, other: URL): boolean =>
  one.origin === other.origin || siteOf(one) === siteOf(other);

/** Stores one Set-Cookie header, unless a browser would drop it. */
export function storeCookie(jar: CookieJar, header: string, url: URL): void {
  const cookie = Cookie.parse(header, { loose: true });
  if (!cookie || cookie.key.length + cookie.value.length > MAX_COOKIE_BYTES) return;
  if (cookie.secure ? !isTrustworthy(url) : cookie.sameSite === "none") return;
  if (typeof cookie.maxAge === "number") {
    // tough-cookie would count Max-Age from the last use, so that a cookie in use never expired.
    const seconds = Math.min(cookie.maxAge, MAX_LIFETIME_SECONDS);
    cookie.expires = new Date(seconds > 0 ? Date.now() + seconds * 1000 : 0);
    cookie.maxAge = null;
  }
  jar.setCookieSync(cookie, url.href, { ignoreError: true });
}

function crossesSites(cookie: Cookie, method: string): boolean {
  if (cookie.sameSite === "none") return true;
  if (cookie.sameSite === "strict") return false;
  if (method === "GET" || method === "HEAD") return true;
  return cookie.sameSite !== "lax" && Date.now() - Number(cookie.creation) < LAX_ALLOWING_UNSAFE_MS;
}

/** The Cookie header of a top-level request that `initiator` started, or `""`. */
export function cookieHeader(jar: CookieJar, url: URL, method: string, initiator: URL | undefined): string {
  const sameSite = !initiator || isSameSite(initiator, url);
  return jar
    .getCookiesSync(url.href, { sort: true })
    .filter((cookie) => sameSite || crossesSites(cookie, method))
    .map((cookie) => cookie.cookieString())
    .join("; ");
}
