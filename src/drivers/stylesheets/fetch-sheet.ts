import { OverLimit } from "../../css/limits.ts";
import { type Sheet, sheetOf } from "../../css/sheet.ts";
import type { Source } from "../../css/tree-sheets.ts";
import { isQuirks } from "../../dom/nodes.ts";
import { ForeignFailure, MissingSheet, messageOf } from "../../errors/errors.ts";
import { clip } from "../../errors/wording.ts";
import type { HttpClient } from "../../net/client/http-client.ts";
import { decodeCss, utf8Text } from "../../net/content/content.ts";
import { dataResponse } from "../../net/content/data-url.ts";
import { headerOf, type PageResponse } from "../../net/messages.ts";
import { isAllowed, stubOptionFor } from "../../net/origins.ts";
import { withoutCredentials } from "../../net/urls.ts";
import { now } from "../../support/clock.ts";
import { memoized } from "../../support/objects.ts";
import { type Page, requestFrom } from "../../tab/page.ts";
import type { Settings } from "../../tab/settings.ts";

interface Stored {
  readonly source: Source;
  readonly freshUntil: number;
  /** The headers that ask whether it has changed. */
  readonly validators: Record<string, string>;
}

/** Each session's HTTP cache. None is shared, since two apps may have different sheets at one address. */
const caches = new WeakMap<HttpClient, Map<string, Stored>>();

function missing(url: URL, why: string, cause?: unknown, how = ""): Error {
  const ways = `Serve it${how}, or pass over it with stylesheets: { ignore } and give any rules that matter as stylesheets: { extra }.`;
  return new MissingSheet(
    `The style sheet ${withoutCredentials(url).href} decides what is visible, but ${why}. ${ways}`,
    { cause },
  );
}

/** Whether a browser would do without the sheet too. */
export const isLostToBrowsers = (error: unknown): boolean =>
  error instanceof MissingSheet && !(error.cause instanceof OverLimit);

function freshnessOf(response: PageResponse): number {
  const control = headerOf(response, "cache-control") ?? "";
  const seconds = /no-cache|no-store/i.test(control) ? 0 : Number(/(?<!-)\bmax-age=(\d+)/i.exec(control)?.[1] ?? 0);
  return now() + 1000 * (seconds - Number(headerOf(response, "age") ?? 0));
}

function validatorsOf(response: PageResponse): Record<string, string> {
  const [tag, date] = [headerOf(response, "etag"), headerOf(response, "last-modified")];
  // A date alone cannot tell two versions of one second apart.
  return tag && !/no-store/i.test(headerOf(response, "cache-control") ?? "")
    ? { "if-none-match": tag, ...(date && { "if-modified-since": date }) }
    : {};
}

/** The last bytes that each length was seen with, since comparing them costs less than decoding them. */
const recent = new Map<number, { readonly body: Buffer; readonly how: string; readonly sheet: Sheet }>();
const MAX_RECENT = 32;

async function sheetIn(response: PageResponse, type: string, page: Page): Promise<Sheet> {
  const { body } = response;
  const how = `${type} ${page.encoding.name}`;
  const known = recent.get(body.length);
  if (known?.how === how && known.body.equals(body)) return known.sheet;
  const sheet = sheetOf(await decodeCss(response, page.encoding.name));
  if (recent.size >= MAX_RECENT) recent.clear();
  recent.set(body.length, { body, how, sheet });
  return sheet;
}

/** A sheet, from the session's cache as far as its headers allow. */
export async function fetchSheet(url: URL, page: Page, settings: Settings, client: HttpClient): Promise<Source> {
  if (url.protocol === "data:") {
    const { body } = await dataResponse({ url, method: "GET" });
    return { sheet: sheetOf(utf8Text(body)), name: clip(url.href), base: url };
  }
  if (!isAllowed(settings, url))
    throw missing(
      url,
      "its origin is not among allowedOrigins",
      undefined,
      ` with ${stubOptionFor(withoutCredentials(url).href)}`,
    );
  const cache = memoized(caches, client, () => new Map<string, Stored>());
  const stored = cache.get(url.href);
  if (stored && now() < stored.freshUntil) return stored.source;
  const request = { ...requestFrom(page, url), destination: "style", headers: stored?.validators } as const;
  const response = await client.fetchResource(request).catch((error: unknown) => {
    throw error instanceof ForeignFailure ? error : missing(url, messageOf(error).replace(/\.$/, ""), error);
  });
  if (stored && response.status === 304) return stored.source;
  const type = headerOf(response, "content-type") ?? "";
  if (response.status >= 300) throw missing(url, `the server answered ${response.status}`);
  if (!/^(text\/css\s*(;|$)|$)/i.test(type) && !isQuirks(page.document))
    throw missing(url, `it came as ${type}, which a browser does not apply`);
  const base = withoutCredentials(response.request.url);
  const sheet = await sheetIn(response, type, page).catch((error: unknown) => {
    throw error instanceof OverLimit ? missing(url, `it ${error.excess}`, error) : error;
  });
  const source = { sheet, name: base.href, base };
  cache.set(url.href, { source, freshUntil: freshnessOf(response), validators: validatorsOf(response) });
  return source;
}
