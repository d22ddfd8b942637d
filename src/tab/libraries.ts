import type { Element, ParentNode } from "domhandler";
import { childText } from "../dom/text.ts";
import { descendants } from "../dom/walk.ts";
import type { Settings } from "./settings.ts";

function hasAttributeLike({ attribs }: Element, pattern: RegExp): boolean {
  for (const name in attribs) if (pattern.test(name)) return true;
  return false;
}

export const usesHtmx = (element: Element): boolean =>
  hasAttributeLike(element, /^(data-)?(hx-|sse-|ws-(connect|send)$)/);

const usesTurbo = (element: Element): boolean =>
  element.name.startsWith("turbo-") ||
  hasAttributeLike(element, /^data-turbo(-|$)/) ||
  (element.name === "meta" && /^turbo-/.test(element.attribs.name ?? "")) ||
  (element.name === "script" &&
    /\bturbo\b(?!links)/.test(element.attribs.src ?? (element.attribs.type ? childText(element) : "")));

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
