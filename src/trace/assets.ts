import { messageOf } from "../errors/errors.ts";
import { decodeCss } from "../net/content/content.ts";
import { headerOf, type PageResponse } from "../net/messages.ts";
import { isAllowed } from "../net/origins.ts";
import { isHttp, parseUrl, withoutCredentials, withoutFragment } from "../net/urls.ts";
import type { Masks } from "../secrets/masks.ts";
import { now } from "../support/clock.ts";
import { isIgnoredSheet } from "../tab/settings.ts";
import type { Tab } from "../tab/tab.ts";
import { type Refer, rewriteCss } from "./css.ts";
import type { Asset } from "./format.ts";

const MEBIBYTE = 1024 * 1024;
/** Each for the sheets, and again for the images and fonts. */
const MAX_COUNT = 200;
const MAX_BYTES = 4 * MEBIBYTE;
/** How long a failure may be held up. */
const PATIENCE_MS = 2000;
const AT_ONCE = 6;
const NOTHING = "data:,";
/** Font formats that a sheet lists only for browsers of the past. */
const OUTDATED = /\.eot$/i;

interface Wanted {
  readonly url: URL;
  readonly isSheet: boolean;
  readonly position: number;
}

const typeOf = (response: PageResponse): string => headerOf(response, "content-type")?.replace(/\s*;.*/s, "") ?? "";

const asksForSignIn = (response: PageResponse, url: URL): boolean =>
  response.status === 401 ||
  response.status === 403 ||
  (typeOf(response) === "text/html" && response.request.url.href !== url.href);

/** The sheets, images and fonts of a trace's pages. They are fetched only when it is written, and only once. */
export class Assets {
  readonly #tab: Tab;
  readonly #positions = new Map<string, number>();
  readonly #assets: Asset[] = [];
  readonly #waiting: Wanted[] = [];
  readonly #sheets = { count: 0, bytes: 0 };
  readonly #others = { count: 0, bytes: 0 };

  constructor(tab: Tab) {
    this.#tab = tab;
  }

  /** Notes the addresses in a page or sheet that is at `base`. */
  referrer(base: URL): Refer {
    return (address, isSheet) => {
      if (/^\s*(#|data:)/i.test(address)) return address;
      const url = address.trim() ? parseUrl(address, base) : undefined;
      const position = url && isHttp(url) && !OUTDATED.test(url.pathname) ? this.#positionOf(url, isSheet) : undefined;
      return position === undefined ? NOTHING : `passerby-asset:${position}${url?.hash}`;
    };
  }

  async load(masks: Masks): Promise<Asset[]> {
    const deadline = now() + PATIENCE_MS;
    while (this.#waiting.length > 0) {
      this.#waiting.sort((one, other) => Number(other.isSheet) - Number(one.isSheet));
      const loading = this.#waiting.splice(0, AT_ONCE).map(async (wanted) => {
        this.#assets[wanted.position] = await this.#fetch(wanted, deadline).catch((error: unknown) => ({
          missing: `${withoutCredentials(wanted.url).href}: ${messageOf(error).replace(/^GET \S+ failed: /, "")}`,
        }));
      });
      await Promise.all(loading);
    }
    return this.#assets.map((asset) => {
      if ("missing" in asset) return { missing: masks.content(asset.missing) };
      return "css" in asset ? { css: masks.names(asset.css) } : asset;
    });
  }

  #positionOf(url: URL, isSheet: boolean): number | undefined {
    const key = withoutFragment(url);
    const used = isSheet ? this.#sheets : this.#others;
    if (!this.#positions.has(key) && used.count++ < MAX_COUNT) {
      this.#waiting.push({ url: new URL(key), isSheet, position: this.#positions.size });
      this.#positions.set(key, this.#positions.size);
    }
    return this.#positions.get(key);
  }

  async #fetch({ url, isSheet }: Wanted, deadline: number): Promise<Asset> {
    const { settings } = this.#tab;
    if (!isAllowed(settings, url)) throw new Error("it is outside the session's origins");
    if (isSheet && isIgnoredSheet(settings, url)) throw new Error("stylesheets.ignore names it");
    const get = (withCookies: boolean): Promise<PageResponse> => {
      if (now() >= deadline) throw new Error("there was no time left to fetch it");
      return this.#tab.fetchAside({ url, withCookies, maxBytes: MAX_BYTES, timeout: Math.ceil(deadline - now()) });
    };
    // With cookies, an app's page for a missing file could use up the visitor's flash message.
    const first = await get(false);
    const response = asksForSignIn(first, url) ? await get(true) : first;
    const type = typeOf(response);
    if (response.status >= 300) throw new Error(`the server answered ${response.status}`);
    if (isSheet ? !/^(text\/css)?$/i.test(type) : !/^(image|font)\/|font|octet-stream/i.test(type))
      throw new Error(`it came as ${type}`);
    const used = isSheet ? this.#sheets : this.#others;
    if (used.bytes + response.body.length > MAX_BYTES) throw new Error("the trace has no room for it");
    used.bytes += response.body.length;
    if (isSheet) return { css: rewriteCss(await decodeCss(response), this.referrer(response.request.url)) };
    return { data: `data:${type.replace(/[^\w/+.-]/g, "")};base64,${response.body.toString("base64")}` };
  }
}
