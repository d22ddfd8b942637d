// A visitor's cookies and storage as JSON, in the shape of Playwright's `storageState`. Users keep such files.

import { Cookie, type CookieJar } from "tough-cookie";
import { storeOf } from "./cookies/cookies.ts";
import { utf8Header } from "./messages.ts";

/** A cookie in a saved state. */
export interface SavedCookie {
  name: string;
  value: string;
  /** With a leading dot, it is for the subdomains too. */
  domain: string;
  path: string;
  /** Unix time in seconds, or -1 for a cookie that ends with the browser's session. */
  expires: number;
  httpOnly: boolean;
  secure: boolean;
  sameSite: "Strict" | "Lax" | "None";
}

/** What one origin has in `localStorage`. */
export interface SavedStorage {
  origin: string;
  localStorage: { name: string; value: string }[];
}

/** What `saveState` gives, and the option `state` takes. */
export interface SavedState {
  cookies: SavedCookie[];
  origins: SavedStorage[];
}

const SAME_SITE: Record<string, SavedCookie["sameSite"]> = { strict: "Strict", lax: "Lax", none: "None" };

/** A jar holds a header's bytes. */
const asBytes = (text: string): string => Buffer.from(text).toString("latin1");

export const savedCookies = (jar: CookieJar): SavedCookie[] =>
  storeOf(jar)
    .current()
    .map((cookie) => {
      const expiry = cookie.expiryTime() ?? Infinity;
      return {
        name: utf8Header(cookie.key),
        value: utf8Header(cookie.value),
        domain: `${cookie.hostOnly ? "" : "."}${cookie.domain?.replace(/.*:.*/, "[$&]")}`,
        path: cookie.path ?? "/",
        expires: Number.isFinite(expiry) ? expiry / 1000 : -1,
        httpOnly: cookie.httpOnly,
        secure: cookie.secure,
        sameSite: SAME_SITE[cookie.sameSite ?? ""] ?? "Lax",
      };
    });

export function restoreCookies(jar: CookieJar, cookies: readonly SavedCookie[]): void {
  for (const { name, value, domain, path, expires, httpOnly, secure, sameSite } of cookies) {
    const cookie = new Cookie({
      key: asBytes(name),
      value: asBytes(value),
      domain: domain.replace(/^[.[]|\]$/g, "").toLowerCase(),
      hostOnly: !domain.startsWith("."),
      path,
      expires: expires < 0 ? "Infinity" : new Date(expires * 1000),
      httpOnly,
      secure,
      // Other browsers save "None" for a cookie that names no SameSite, and Chromium refuses that without Secure.
      sameSite: sameSite === "None" && !secure ? "lax" : sameSite?.toLowerCase(),
    });
    storeOf(jar).put(cookie);
  }
}
