// What both versions do with an answer's markup.

import type { Element, ParentNode } from "domhandler";
import { tagOf } from "../../dom/describe.ts";
import { remove } from "../../dom/mutate.ts";
import { contentOf, hasAttribute } from "../../dom/nodes.ts";
import { parseHtmlUnsafe } from "../../dom/parse.ts";
import { childElements, descendants } from "../../dom/walk.ts";
import { quote } from "../../errors/wording.ts";
import { partOf, withId } from "../common/lookup.ts";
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

/** These may stand before a row in a template. The standard allows those of `OF_HEAD` too. */
const BEFORE_ROWS = /^(link|meta|script|style|template)$/;
const OF_HEAD = /^(base|basefont|bgsound|noframes|title)$/;
const OF_TABLE = /^(caption|col|colgroup|tbody|td|tfoot|th|thead|tr)$/;

/** Parses an answer inside a `<template>`, as htmx does. There a form may hold another, and for want of a doctype a `<p>` a table. */
export function parseInTemplate(markup: string, maxDepth: number): ParentNode {
  const parse = (text: string): ParentNode =>
    contentOf(partOf(parseHtmlUnsafe(`<body><template>${text}</template>`, maxDepth), "body").children[0] as Element);
  const content = parse(markup);
  const [first, ...others] = childElements(content).filter(({ name }) => !BEFORE_ROWS.test(name));
  // After such an element Chromium reads on as in a body, which drops the tags of a table's parts.
  const dropsRows = first && OF_HEAD.test(first.name) && others.some(({ name }) => OF_TABLE.test(name));
  return dropsRows ? parse(`<body>${markup}`) : content;
}
