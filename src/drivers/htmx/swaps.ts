// What both versions do with an answer's markup.

import type { Element, ParentNode } from "domhandler";
import { tagOf } from "../../dom/describe.ts";
import { remove } from "../../dom/mutate.ts";
import { contentOf, hasAttribute } from "../../dom/nodes.ts";
import { parseFragment } from "../../dom/parse.ts";
import { descendants } from "../../dom/walk.ts";
import { quote } from "../../errors/wording.ts";
import { withId } from "../common/lookup.ts";
import { replaceWith } from "../common/placing.ts";
import type { Runtime } from "./runtime.ts";
import { having } from "./spelling.ts";

export const HEAD = /<head(\s[^>]*)?>.*?<\/head>/is;

/** `<hx-partial>` becomes a template, in which a table's rows survive the parser. */
export const withPartialsAsTemplates = (markup: string): string =>
  markup.replace(/<hx-([a-z]+)(?=[\s>])/gi, '<template hx type="$1"').replace(/<\/hx-[a-z]+>/gi, "</template>");

export const partialsIn = (content: ParentNode): Element[] =>
  descendants(content).filter((element) => element.name === "template" && hasAttribute(element, "hx"));

/** The tag that markup begins with, if that makes it a whole page. */
export const pageTagOf = (markup: string): string | undefined =>
  /^(html|body)$/.exec(/<([a-z][^/>\s]*)/i.exec(markup)?.[1]?.toLowerCase() ?? "")?.[0];

/** Runs a swap. An element of the page stays in the place of its `hx-preserve` namesake in `content`. */
export function preserving({ document }: Runtime, content: ParentNode, swap: () => void): void {
  const kept = having(content, "hx-preserve").flatMap(({ attribs }) => withId(document, attribs.id) ?? []);

  for (const element of kept) remove(element);
  swap();
  for (const element of kept) {
    const namesake = withId(document, element.attribs.id);
    if (namesake) replaceWith(namesake, element);
  }
}

/** Content for another place than the main target may be meant for other pages too, so it is no error if this has none. */
export function noteUnplaced({ page }: Runtime, content: Element, selector: string): void {
  page.caveats.add(
    `An answer had ${tagOf(content)} for ${quote(selector)}, out of band, and nothing on the page matches that.`,
  );
}

/** Parses an answer inside a `<template>`, as htmx does. There a form may hold another. */
export const parseInTemplate = (markup: string, maxDepth: number): ParentNode =>
  contentOf(parseFragment(`<template>${markup}</template>`, maxDepth).children[0] as Element);
