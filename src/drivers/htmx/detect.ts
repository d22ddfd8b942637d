import { descendants } from "../../dom/walk.ts";
import { ScriptNeeded } from "../../errors/errors.ts";
import { list } from "../../errors/wording.ts";
import type { HttpClient } from "../../net/client/http-client.ts";
import { isAllowed, stubOptionFor } from "../../net/origins.ts";
import { usesHtmx } from "../../scripts/libraries.ts";
import { type Scripts, scriptsOf } from "../../scripts/page-scripts.ts";
import { memoized } from "../../support/objects.ts";
import { type Page, requestFrom, resolveUrl } from "../../tab/page.ts";
import type { HtmxSettings, Settings } from "../../tab/settings.ts";

/** The htmx that a page loads. */
export interface Library {
  readonly major: 2 | 4;
  /** Those that are loaded and named by a script's address, its content or the option. */
  readonly extensions: ReadonlySet<string>;
}

/** What a script's text tells. */
interface Reading {
  readonly major?: number | undefined;
  readonly extensions: readonly string[];
}

const EXTENSION = /(?:\/ext\/|htmx-ext-|\bhx-)(?:hx-)?([a-z][\w-]*?)(?=[@./?#]|$)/i;
const MAJOR_IN_ADDRESS = /\bhtm(?:a?x)(?:\.org|\.min)?[@/._-]v?(\d)(?=\.\d|\.x|\/|$|\.min|\.js)/i;
/** Beside a setting that only htmx has, since a bundle holds the versions of other libraries too. */
const MAJOR_IN_TEXT = [
  /reportValidityOfForms\b[\s\S]{0,1500}?\bversion\s*:\s*["'`](\d)\.|(?:allowNestedOobSwaps|triggerSpecsCache)\b[\s\S]{0,3000}?\bversion\s*:\s*["'`](\d)\./,
  /\bversion\s*=\s*["'`](\d)\.[^"'`]*["'`][\s\S]{0,100}?\blogAll\b/,
];
const REGISTERED = /\bregisterExtension\(\s*["'`](?:hx-)?([\w-]+)/g;
/** What `htmax.js` and its kin hold is read, like any bundle. */
const isHtmxItself = (address: string): boolean => /\bhtmx(\.org)?\b/i.test(address) && !EXTENSION.test(address);

/** The extension that a file is named for, less the version or hash that a build has added. */
const extensionAt = (address: string): string | undefined =>
  EXTENSION.exec(address)?.[1]?.replace(/[-_](min|esm|[a-z]*[\dA-Z_]).*/, "");

export function htmxIn(text: string): Reading {
  const match = MAJOR_IN_TEXT.map((pattern) => pattern.exec(text)).find(Boolean);
  return {
    major: match ? Number(match[1] ?? match[2]) : undefined,
    extensions: [...text.matchAll(REGISTERED)].map(([, name]) => name as string),
  };
}

/** A session reads each script once, as a browser's cache would have it. */
const readings = new WeakMap<HttpClient, Map<string, Reading>>();

async function readScript(page: Page, address: string, settings: Settings, client: HttpClient): Promise<Reading> {
  const url = resolveUrl(page, address);
  const known = memoized(readings, client, () => new Map<string, Reading>());
  if (!url || !isAllowed(settings, url)) return { extensions: [] };
  if (!known.has(url.href)) {
    const response = await client.fetch({ ...requestFrom(page, url), destination: "script" });
    known.set(url.href, htmxIn("body" in response && response.status === 200 ? response.body.toString("latin1") : ""));
  }
  return known.get(url.href) as Reading;
}

function unknownVersion({ addresses }: Scripts, page: Page, settings: Settings): Error {
  const blocked = addresses.map((address) => resolveUrl(page, address)).find((url) => url && !isAllowed(settings, url));
  const tried = `Neither the address nor the content of its scripts tells: ${list(addresses, String)}`;
  return new ScriptNeeded(
    `The page uses htmx, and its major version decides what is sent. ${tried}`,
    `Set htmx: { version: 2 } or { version: 4 }.${blocked ? ` Or let the script be read, with ${stubOptionFor(blocked.href)}.` : ""}`,
  );
}

/** The htmx of a page; undefined if it has none, or an error if that cannot be told. */
export async function detectHtmx(
  page: Page,
  settings: Settings,
  client: HttpClient,
): Promise<Library | Error | undefined> {
  const { version, extensions: given = [] } = settings.htmx as HtmxSettings;
  const scripts = scriptsOf(page.document);
  const named = scripts.addresses.filter(isHtmxItself);
  const inAddress = named.map((address) => MAJOR_IN_ADDRESS.exec(address)?.[1]).find(Boolean);
  const inline = htmxIn(scripts.inline);
  const extensions = new Set([
    ...given,
    ...inline.extensions,
    ...scripts.addresses.flatMap((address) => extensionAt(address) ?? []),
  ]);
  let major = inAddress ? Number(inAddress) : inline.major;
  const isUsed = named.length > 0 || major !== undefined || descendants(page.document).some(usesHtmx);
  for (const address of isUsed && !major ? (named.length > 0 ? named : scripts.addresses) : []) {
    const reading = await readScript(page, address, settings, client);
    major = reading.major;
    if (!major) continue;
    for (const name of reading.extensions) extensions.add(name);
    break;
  }
  major ??= version;
  if (major === 2 || major === 4) return { major, extensions };
  if (major) return new ScriptNeeded(`The page loads htmx ${major}, and only 2 and 4 are simulated`);
  if (isUsed && scripts.addresses.length > 0) return unknownVersion(scripts, page, settings);
  if (isUsed) page.caveats.add("The page has htmx attributes but loads no script, so they do nothing.");
  return undefined;
}
