import type { BrowserContext } from "playwright-core";
import type { CookieJar } from "tough-cookie";
import { BrowserError } from "../errors/errors.ts";
import { list } from "../errors/wording.ts";
import { storeOf } from "../net/cookies/cookies.ts";
import { restoreCookies, type SavedCookie, savedCookies } from "../net/saved-state.ts";

/** Keeps a jar and a browser's cookies in step. The test writes to the jar between steps, the browser during them. */
export class CookieSync {
  readonly #jar: CookieJar;
  readonly #context: BrowserContext;
  /** What both had when they were last the same, by its JSON. */
  #agreed = new Map<string, SavedCookie>();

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
    void storeOf(this.#jar).removeAllCookies();
    restoreCookies(this.#jar, cookies);
    this.#agreed = this.#inJar();
  }

  #inJar(): Map<string, SavedCookie> {
    return new Map(savedCookies(this.#jar).map((cookie) => [JSON.stringify(cookie), cookie]));
  }
}
