// Which libraries a page has, and whether the page as a whole is beyond the simulation.

import type { Element } from "domhandler";
import { isText } from "domhandler";
import { bodyOf } from "../dom/focus.ts";
import { holdsContent } from "../dom/read-text.ts";
import { isVisible } from "../dom/visibility.ts";
import { descendants, descendantsWhere, type Test } from "../dom/walk.ts";
import type { Loaded } from "../drivers/choose.ts";
import { hasLiveView } from "../drivers/live/detect.ts";
import { capitalized, clip } from "../errors/wording.ts";
import { HTMX_EXTENSIONS, usesHtmx } from "../scripts/libraries.ts";
import { listeningsOf, type Marking, markingsOf } from "../scripts/marks.ts";
import { unrunScripts } from "../scripts/page-scripts.ts";
import { describeMarking } from "../scripts/wording.ts";
import type { Page } from "../tab/page.ts";
import type { AutoSettings, Settings } from "../tab/settings.ts";
import type { ReadScript } from "./read-scripts.ts";

/** Gives those of the marks that the option `ignore` does not cover. */
export type Heeding = (markings: readonly Marking[]) => Marking[];

/** What a survey goes by. */
export interface Site {
  readonly page: Page;
  readonly scripts: readonly ReadScript[];
  readonly settings: Settings;
  readonly auto: AutoSettings;
  readonly heeded: Heeding;
}

const NAMES = { htmx: "htmx", turbo: "Turbo" };
const NAMED_FOR = {
  htmx: /(^|\/)htmx(\.org)?([@._-](?!ext)[^/]*)?(\/|$)/,
  turbo: /(^|\/)turbo(-rails)?([@._-][^/]*)?(\/|$)/,
};

const loadedIn = (scripts: readonly ReadScript[]): ReadScript[] => scripts.filter(({ isLoaded }) => isLoaded);

/** The libraries that the page's scripts hold. One whose option the test has set is left to its driver. */
export function librariesOf({ scripts, auto: { detects } }: Site): Loaded {
  const loaded = loadedIn(scripts);
  const major = loaded.find(({ htmx }) => htmx)?.htmx;
  const extensions = new Set(loaded.flatMap((script) => script.extensions));
  const turbo = loaded.find((script) => script.turbo === 8);
  return {
    htmx: detects.htmx ? (major === 2 || major === 4) && { major, extensions } : undefined,
    turbo: detects.turbo ? turbo !== undefined && { rails: turbo.hasTurboRails } : undefined,
  };
}

const namesExtension: Test = ({ attribs }) => "hx-ext" in attribs || "data-hx-ext" in attribs;

function oddExtension({ page, scripts }: Site, major: 2 | 4): string | undefined {
  const defined = loadedIn(scripts).flatMap(({ extensions }) => extensions);
  const unknown = defined.find((name) => !HTMX_EXTENSIONS[major].has(name));
  if (unknown) return `The page loads htmx's extension "${unknown}", which is not simulated`;
  const absent = (major === 2 ? descendantsWhere(page.document, namesExtension) : [])
    .flatMap(({ attribs }) => (attribs["hx-ext"] ?? attribs["data-hx-ext"] ?? "").split(",").map((name) => name.trim()))
    .find((name) => name && !name.startsWith("ignore:") && !defined.includes(name));
  return absent && `The page asks for htmx's extension "${absent}", which is in none of its scripts`;
}

/** A library that the page has, or seems to have, and that no driver stands in for. */
function unsimulated(site: Site, library: "htmx" | "turbo"): string | undefined {
  const { page, scripts, settings, auto } = site;
  const name = NAMES[library];
  const loaded = loadedIn(scripts);
  const major = loaded.find((script) => script[library])?.[library];
  if (!settings[library]) return (major && `The page loads ${name}, and the option ${library} is false`) || undefined;
  if (!auto.detects[library]) return undefined;
  if (library === "htmx" && (major === 2 || major === 4)) return oddExtension(site, major);
  if (major)
    return library === "turbo" && major === 8 ? undefined : `The page loads ${name} ${major}, which is not simulated`;
  const namesake = loaded.find((script) => NAMED_FOR[library].test(script.name));
  if (namesake) return `The script ${namesake.name} could not be read as a version of ${name} that is simulated`;
  const isWanted =
    scripts.some((script) => script[library]) ||
    (library === "htmx" && descendantsWhere(page.document, usesHtmx).length > 0);
  return isWanted && unrunScripts(page).length > 0 ? `A script may load ${name} later` : undefined;
}

const listensTo = (marking: Marking, library: string): boolean =>
  listeningsOf(marking).some(({ type }) => type.startsWith(`${library}:`));

const hearsLibrary: Test = (element) =>
  markingsOf(element).some((marking) => listensTo(marking, "htmx") || listensTo(marking, "turbo"));

/** A script that configures a library or listens to it. An option that says what the script does takes its place. */
function steering({ page, scripts, settings, heeded }: Site, library: "htmx" | "turbo"): string | undefined {
  const isTold = Object.entries(settings[library]).some(
    ([key, value]) => value !== undefined && /^(config|headers|drive|ignoreScripts)$/.test(key),
  );
  const isThere = scripts.some((script) => script[library] || NAMED_FOR[library].test(script.name));
  if (isTold || !isThere) return undefined;
  const script = scripts.find((each) => each.steering[library]);
  const code = script?.steering[library]?.replace(/^.*["'`]/s, "");
  if (script) return `${capitalized(script.name)} configures or listens to ${NAMES[library]}: ${clip(code as string)}`;
  const [marking] = heeded(
    descendantsWhere(page.document, hearsLibrary)
      .flatMap(markingsOf)
      .filter((each) => listensTo(each, library)),
  );
  return marking && unrunScripts(page).length > 0
    ? `A script listens to ${NAMES[library]}: ${describeMarking(marking)}`
    : undefined;
}

/** Why the page's libraries cannot be simulated, if they cannot. */
export const libraryLimit = (site: Site): string | undefined =>
  site.scripts.length === 0
    ? undefined
    : (unsimulated(site, "htmx") ?? unsimulated(site, "turbo") ?? steering(site, "htmx") ?? steering(site, "turbo"));

const isHook = ({ attribute }: Marking): boolean => attribute.endsWith("phx-hook");
const hasHook: Test = (element) => markingsOf(element).some(isHook);

/** A live page cannot be handed over once it has sent an event, so one with hooks goes before that. */
export function hookLimit({ page, settings, heeded }: Site): string | undefined {
  if (!settings.live || unrunScripts(page).length === 0) return undefined;
  const [hook] = heeded(descendantsWhere(page.document, hasHook).flatMap(markingsOf).filter(isHook));
  return hook && hasLiveView(page.document)
    ? `The live page has a hook of its own: ${describeMarking(hook)}`
    : undefined;
}

const showsSomething = (element: Element): boolean =>
  holdsContent(element) &&
  (/^(input|select|textarea|button)$/.test(element.name) ||
    element.children.some((node) => isText(node) && /\S/.test(node.data))) &&
  isVisible(element);

/** A page that shows nothing until a script has drawn or unveiled it. */
export function blankLimit({ page }: Site): string | undefined {
  const body = unrunScripts(page).length > 0 ? bodyOf(page.document) : undefined;
  return body?.name === "body" &&
    !descendants(page.document).some((element) => element.name !== "title" && showsSomething(element))
    ? "The page has scripts, and without them it shows nothing"
    : undefined;
}
