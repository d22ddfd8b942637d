import { Document, type ParentNode } from "domhandler";
import { type ParserOptions, parse, parseFragment as parse5Fragment, type Token, type TreeAdapter } from "parse5";
import { type Abridged, abridge, type Hooks, parseAbridged } from "./abridge.ts";
import { createElement } from "./create.ts";
import { depthGuard } from "./depth.ts";
import { fill, knownLayout, type Layout, layoutOf, numbered } from "./layouts.ts";
import { HtmlDocument } from "./nodes.ts";
import { documentHooks, elementHook, WATCHED_ELEMENTS } from "./parser-hooks.ts";
import { hasRichSelect, selectFinder } from "./rich-select.ts";
import { mayLackTableForm, parseWithTableForms } from "./table-forms.ts";
import { type TreeTypes, treeAdapter } from "./tree-adapter.ts";

export const DEFAULT_MAX_DEPTH = 2000;

/** By inheritance: a copy of the adapter for each parse would have a new shape each time, and slow the parser. */
const withHooks = (...hooks: (Hooks | undefined)[]): TreeAdapter<TreeTypes> =>
  Object.assign(Object.create(treeAdapter), ...hooks);

type Run<Root> = (markup: string, options: ParserOptions<TreeTypes>) => Root;

function parseOnce<Root extends ParentNode>(
  run: Run<Root>,
  markup: string,
  maxDepth: number,
  ...hooks: (Hooks | undefined)[]
): Root {
  const guard = depthGuard(markup, maxDepth);
  const selects = hasRichSelect(markup) ? selectFinder(markup) : undefined;
  const root = run(markup, {
    treeAdapter: withHooks(guard.hooks, ...hooks, selects?.hooks),
    sourceCodeLocationInfo: selects !== undefined,
  });
  selects?.refill((content) => {
    guard.restart();
    return parse5Fragment(createElement("div"), content, { treeAdapter: withHooks(guard.hooks) });
  });
  guard.check(root);
  return root;
}

/** A page or a fragment: how each is parsed, and how it is built from a layout. */
interface Mode<Root extends Document> {
  readonly run: Run<Root>;
  readonly hooks?: (onMisnesting?: () => void) => Hooks;
  readonly fill: (layout: Layout, parts: readonly string[]) => Root;
}

/** Only of markup whose tree follows from its tags alone, in their order. */
function layoutFor<Root extends Document>({ run, hooks }: Mode<Root>, abridged: Abridged): Layout | undefined {
  let isPlain = true;
  const giveUp = (): void => {
    isPlain = false;
  };
  const tags = new Set<Token.Attribute[]>();
  const watching = (restoring: Hooks): Hooks => ({
    createElement(name, namespace, attributes) {
      // Which formatting elements are opened again depends on the values of their attributes.
      if (attributes.length > 0 && tags.has(attributes)) giveUp();
      tags.add(attributes);
      // So does how the content of this one is read.
      if (name === "annotation-xml") giveUp();
      return (restoring.createElement ?? treeAdapter.createElement)(name, namespace, attributes);
    },
  });
  const root = parseAbridged(numbered(abridged), (markup, restoring) =>
    parseOnce(run, markup, DEFAULT_MAX_DEPTH, hooks?.(giveUp), restoring, watching(restoring)),
  );
  return root && isPlain && !mayLackTableForm(root, abridged.markup) ? layoutOf(root, WATCHED_ELEMENTS) : undefined;
}

type Parser<Root> = (markup: string, maxDepth?: number) => Root;

function parserOf<Root extends Document>(mode: Mode<Root>): Parser<Root> {
  return (markup, maxDepth = DEFAULT_MAX_DEPTH) => {
    const run = (text: string, restoring?: Hooks): Root =>
      parseOnce(mode.run, text, maxDepth, mode.hooks?.(), restoring);
    const abridged = abridge(markup);
    // The content of such a select is parsed twice, which would put the parts out of their order.
    const isAbridged = abridged !== undefined && !hasRichSelect(abridged.markup);
    const isKept = isAbridged && maxDepth === DEFAULT_MAX_DEPTH;
    const layout = isKept && knownLayout(mode, abridged.markup, () => layoutFor(mode, abridged));
    if (layout) return mode.fill(layout, abridged.parts);
    const root = (isAbridged && parseAbridged(abridged, run)) || run(markup);
    return (mayLackTableForm(root, markup) && parseWithTableForms(markup, run)) || root;
  };
}

const documentParser = (given: { scriptingEnabled: boolean; attachesShadows: boolean }): Parser<HtmlDocument> =>
  parserOf({
    run: (markup, options) => parse(markup, Object.assign(options, { scriptingEnabled: given.scriptingEnabled })),
    hooks: (onMisnesting) => documentHooks(given.attachesShadows, onMisnesting),
    fill: (layout, parts) => fill(new HtmlDocument([]), layout, parts, elementHook(given.attachesShadows)),
  });

/** Parses a page as a browser with scripting on does. */
export const parseDocument = documentParser({ scriptingEnabled: true, attachesShadows: true });

/** As a script's `Document.parseHTMLUnsafe`: what is in `<noscript>` becomes elements. */
export const parseHtmlUnsafe = documentParser({ scriptingEnabled: false, attachesShadows: true });

/** As a script's `DOMParser`, which also leaves the templates of shadow trees as they are. */
export const parseFromString = documentParser({ scriptingEnabled: false, attachesShadows: false });

const fragmentParser = (given: { scriptingEnabled: boolean }): Parser<Document> =>
  parserOf({
    run: (markup, options) => parse5Fragment(markup, Object.assign(options, given)),
    fill: (layout, parts) => fill(new Document([]), layout, parts),
  });

/** Parses markup as the content of a `<template>`, where a bare `<tr>` survives. */
export const parseFragment = fragmentParser({ scriptingEnabled: true });

/** As a script's assignment to the `innerHTML` of a template, in which scripting is off. */
export const parseInertFragment = fragmentParser({ scriptingEnabled: false });
