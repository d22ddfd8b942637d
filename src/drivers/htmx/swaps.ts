// What both versions do with an answer's markup.

import type { Element, ParentNode } from "domhandler";
import { tagOf } from "../../dom/describe.ts";
import { remove } from "../../dom/mutate.ts";
import { contentOf, hasAttribute } from "../../dom/nodes.ts";
import { parseFragment } from "../../dom/parse.ts";
import { descendants } from "../../dom/walk.ts";
import { quote } from "../../errors/wording.ts";
import { memoized } from "../../support/objects.ts";
import { fragmentOf, replaceWith, withId } from "../common/content.ts";
import type { Runtime } from "./runtime.ts";

export const HEAD = /<head(\s[^>]*)?>.*?<\/head>/is;

const dataNames = new Map<string, string>();
const withPrefix = (name: string): string => `data-${name}`;

/** An attribute's other spelling. A request looks up hundreds, and a new string is a slow key. */
export const dataName = (name: string): string => memoized(dataNames, name, withPrefix);

/** The name under which an element has an attribute: plain, or with `data-` in front. */
export const spelling = ({ attribs }: Element, name: string): string | undefined =>
  attribs[name] !== undefined ? name : attribs[dataName(name)] !== undefined ? dataName(name) : undefined;

/** The value of an attribute, in either spelling. */
export const attribute = ({ attribs }: Element, name: string): string | undefined =>
  attribs[name] ?? attribs[dataName(name)];

export const having = (root: ParentNode, name: string): Element[] =>
  descendants(root).filter((element) => spelling(element, name));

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
  fragmentOf(contentOf(parseFragment(`<template>${markup}</template>`, maxDepth).children[0] as Element).children);
