import type { BrowserContext, Cookie as BrowserCookie } from "playwright-core";
import { Cookie, type CookieJar } from "tough-cookie";
import { BrowserError } from "../errors/errors.ts";
import { list } from "../errors/wording.ts";
import { storeOf } from "../net/cookies/cookies.ts";
import { utf8Header } from "../net/messages.ts";

const SAME_SITE: Record<string, BrowserCookie["sameSite"]> = { strict: "Strict", lax: "Lax", none: "None" };

/** A jar holds a header's bytes. */
const asBytes = (text: string): string => Buffer.from(text).toString("latin1");

function forBrowser(cookie: Cookie): BrowserCookie {
  const expiry = cookie.expiryTime() ?? Infinity;
  return {
    name: utf8Header(cookie.key),
    value: utf8Header(cookie.value),
    domain: `${cookie.hostOnly ? "" : "."}${cookie.domain}`,
    path: cookie.path ?? "/",
    expires: Number.isFinite(expiry) ? expiry / 1000 : -1,
    httpOnly: cookie.httpOnly,
    secure: cookie.secure,
    sameSite: SAME_SITE[cookie.sameSite ?? ""] ?? "Lax",
  };
}

const forJar = ({ name, value, domain, path, expires, httpOnly, secure, sameSite }: BrowserCookie): Cookie =>
  new Cookie({
    key: asBytes(name),
    value: asBytes(value),
    domain: domain.replace(/^\./, ""),
    hostOnly: !domain.startsWith("."),
    path,
    expires: expires < 0 ? "Infinity" : new Date(expires * 1000),
    httpOnly,
    secure,
    sameSite: sameSite?.toLowerCase(),
  });

/** Keeps a jar and a browser's cookies in step. The test writes to the jar between steps, the browser during them. */
export class CookieSync {
  readonly #jar: CookieJar;
  readonly #context: BrowserContext;
  /** What both had when they were last the same, by its JSON. */
  #agreed = new Map<string, BrowserCookie>();

  constructor(jar: CookieJar, context: BrowserContext) {
    this.#jar = jar;
    this.#context = context;
  }

  /** Gives the browser what has changed in the jar. */
  async push(): Promise<void> {
    const [before, now] = [this.#agreed, this.#inJar()];
    this.#agreed = now;
    for (const [key, { name, domain, path }] of before)
      if (!now.has(key)) await this.#context.clearCookies({ name, domain, path });
    const added = [...now].flatMap(([key, cookie]) => (before.has(key) ? [] : cookie));
    if (added.length === 0) return;
    await this.#context.addCookies(added).catch((cause: unknown) => {
      throw new BrowserError(`The browser refuses one of the cookies ${list(added, ({ name }) => name)}.`, {
        cause,
      });
    });
  }

  /** Makes the jar hold what the browser does. */
  async pull(): Promise<void> {
    const cookies = await this.#context.cookies();
    const store = storeOf(this.#jar);
    void store.removeAllCookies();
    for (const cookie of cookies) store.put(forJar(cookie));
    this.#agreed = this.#inJar();
  }

  #inJar(): Map<string, BrowserCookie> {
    return new Map(
      storeOf(this.#jar)
        .current()
        .map(forBrowser)
        .map((cookie) => [JSON.stringify(cookie), cookie]),
    );
  }
}
