// Fetches and reads all the scripts that a page loads.

import type { Element } from "domhandler";
import { keyword } from "../dom/nodes.ts";
import { childText } from "../dom/text.ts";
import { ForeignFailure } from "../errors/errors.ts";
import type { HttpClient } from "../net/client/http-client.ts";
import { headerOf } from "../net/messages.ts";
import { appAt, isAllowed } from "../net/origins.ts";
import { parseUrl } from "../net/urls.ts";
import { scriptElements } from "../scripts/page-scripts.ts";
import { isPlainObject, memoized, parseJson, remembering, setNewest } from "../support/objects.ts";
import { baseUrlOf, type Page, requestFrom, resolveUrl } from "../tab/page.ts";
import type { Settings } from "../tab/settings.ts";
import { type Reading, readingOf } from "./reading.ts";

export interface ReadScript extends Reading {
  /** Its address, or words for one that has none. */
  readonly name: string;
  /** False if an import map merely names it, so that a script may load it later. */
  readonly isLoaded: boolean;
}

/** Of one page. A development server may have thousands of modules, and those further down are the app's own. */
const MAX_FILES = 200;
const MAX_REMEMBERED = 2000;

type Readings = Map<string, Reading>;

/** Apps in this process share their origin, so each has its own. */
const ofApps = new WeakMap<object, Readings>();
const ofNetwork: Readings = new Map();
/** What could not be had is asked for once in a session, since another visitor may get it. */
const missing = new WeakMap<HttpClient, Set<string>>();

const readInline = remembering(readingOf);
const NOTHING = readingOf("");

async function readFile(url: URL, page: Page, settings: Settings, client: HttpClient): Promise<Reading> {
  const app = appAt(settings, url);
  const known = app ? memoized(ofApps, app, (): Readings => new Map()) : ofNetwork;
  const lacking = memoized(missing, client, () => new Set<string>());
  if (!isAllowed(settings, url) || lacking.has(url.href)) return NOTHING;
  const remembered = known.get(url.href);
  if (remembered) return remembered;
  const response = await client
    .fetchResource({ ...requestFrom(page, url), destination: "script" })
    .catch((error: unknown) => {
      if (error instanceof ForeignFailure) throw error;
    });
  // A page in a script's place is most often a sign-in or a router's fallback.
  if (
    response?.status !== 200 ||
    (/html/.test(headerOf(response, "content-type") ?? "") && response.body[0] === 0x3c)
  ) {
    lacking.add(url.href);
    return NOTHING;
  }
  const reading = readingOf(response.body.toString("latin1"));
  setNewest(known, url.href, reading, MAX_REMEMBERED);
  return reading;
}

function importMapOf(scripts: readonly Element[]): [name: string, address: string][] {
  return scripts
    .filter((script) => keyword(script, "type") === "importmap")
    .flatMap((script) => {
      const map = parseJson(childText(script));
      return isPlainObject(map) && isPlainObject(map.imports) ? Object.entries(map.imports) : [];
    })
    .filter((entry): entry is [string, string] => typeof entry[1] === "string");
}

export async function readScripts(page: Page, settings: Settings, client: HttpClient): Promise<ReadScript[]> {
  const elements = scriptElements(page.document);
  const importMap = importMapOf(elements);
  const base = baseUrlOf(page);
  const found: ReadScript[] = [];
  const seen = new Set<string>();

  const resolve = (specifier: string, from: URL): URL | undefined => {
    const [name, address] =
      importMap.find(([key]) => key === specifier) ??
      importMap.find(([key]) => key.endsWith("/") && specifier.startsWith(key)) ??
      [];
    if (name !== undefined) return parseUrl(address + specifier.slice(name.length), base);
    return /^(\.{0,2}\/|https?:)/.test(specifier) ? parseUrl(specifier, from) : undefined;
  };
  const note = async (reading: Reading, url: URL | undefined, isLoaded: boolean, isModule: boolean): Promise<void> => {
    found.push({
      ...reading,
      isLoaded,
      name: url ? url.href.replace(base.origin, "").replace(/\?.*/s, "") : "an inline script",
    });
    if (isModule) await Promise.all(reading.imports.map((each) => load(resolve(each, url ?? base), isLoaded, true)));
  };
  const load = async (url: URL | undefined, isLoaded: boolean, isModule: boolean): Promise<void> => {
    if (!url || seen.has(url.href) || seen.size >= MAX_FILES) return;
    seen.add(url.href);
    await note(await readFile(url, page, settings, client), url, isLoaded, isModule);
  };

  await Promise.all(
    elements.map((element) => {
      const { src } = element.attribs;
      const type = keyword(element, "type");
      if (src !== undefined) return src.trim() && load(resolveUrl(page, src), true, type === "module");
      return type !== "importmap" && note(readInline(childText(element)), undefined, true, type === "module");
    }),
  );
  await Promise.all(
    importMap.map(([name, address]) => !name.endsWith("/") && load(parseUrl(address, base), false, true)),
  );
  return found.sort((one, other) => one.name.localeCompare(other.name));
}
