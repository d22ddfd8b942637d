import type { Element, ParentNode } from "domhandler";
import { childText } from "../dom/text.ts";
import { descendants } from "../dom/walk.ts";
import { remembering } from "../support/objects.ts";
import type { Settings } from "../tab/settings.ts";

/** The name of one of htmx's attributes, less the `data-` that it may have in front. Empty for any other. */
export const htmxName = remembering((name) => /^(?:data-)?((?:hx|sse)-.*|ws-(?:connect|send)$)/s.exec(name)?.[1] ?? "");

export function usesHtmx({ attribs }: Element): boolean {
  for (const name in attribs) if (htmxName(name)) return true;
  return false;
}

const usesTurbo = (element: Element): boolean =>
  element.name.startsWith("turbo-") ||
  Object.keys(element.attribs).some((name) => /^data-turbo(-|$)/.test(name)) ||
  (element.name === "meta" && /^turbo-/.test(element.attribs.name ?? "")) ||
  (element.name === "script" &&
    /\bturbo\b(?!links)/.test(element.attribs.src ?? (element.attribs.type ? childText(element) : "")));

/** The file or package of a library that a driver stands in for, with any version or hash in its name. */
const LIBRARY =
  /(^|\/)(htmx(\.org)?|(htmx-ext|hx)-[a-z-]+|idiomorph(-ext)?|turbo(-rails)?|rails-ujs|phoenix(_html|_live_view)?)([@._-](min|esm|umd|es2017|v?\d\w*|[a-f\d]{8,}))*(\.m?js)?([?#]|$)/;

export const isSimulatedLibrary = remembering((address: string): boolean => LIBRARY.test(address));

/** For a failure: the libraries that the page uses and that no driver stands in for. */
export function unsimulatedLibraries(document: ParentNode, { htmx, turbo, browser }: Settings): string[] {
  const elements = browser ? [] : descendants(document);
  const note = (name: string): string =>
    `The page uses ${name}, which is not simulated unless the option ${name.toLowerCase()}: true is set.`;
  return [
    ...(!htmx && elements.some(usesHtmx) ? [note("htmx")] : []),
    ...(!turbo && elements.some(usesTurbo) ? [note("Turbo")] : []),
  ];
}

/** By major version, the extensions that are simulated, and then those that change neither what is sent nor what the page shows in the end. */
export const HTMX_EXTENSIONS = {
  2: new Set([
    "json-enc",
    "morph",
    "response-targets",
    "sse",
    "ws",
    "debug",
    "disable-element",
    "loading-states",
    "preload",
  ]),
  4: new Set(["prompt", "sse", "ws", "alpine-compat", "browser-indicator", "csp", "pending", "preload"]),
};
