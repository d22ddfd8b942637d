import type { ChildNode, Document, Element, ParentNode } from "domhandler";
import { type ParserOptions, parse, parseFragment as parse5Fragment, type TreeAdapter } from "parse5";
import { type Abridged, abridge, type Hooks, parseAbridged } from "./abridge.ts";
import { createElement } from "./create.ts";
import { depthGuard } from "./depth.ts";
import { exclusiveGroups } from "./exclusive.ts";
import { fill, knownLayout, type Layout, layoutOf, numbered } from "./layouts.ts";
import { attachShadow, HTML_NAMESPACE, type HtmlDocument, isElement, isHtml } from "./nodes.ts";
import { hasRichSelect, selectFinder } from "./rich-select.ts";
import { declaresShadow } from "./shadow.ts";
import { type TreeTypes, treeAdapter } from "./tree-adapter.ts";
import { closest, contains, withDescendants } from "./walk.ts";

export const DEFAULT_MAX_DEPTH = 2000;

const LISTED_ELEMENTS = new Set(["button", "fieldset", "input", "object", "output", "select", "textarea"]);
const WATCHED_ELEMENTS = new Set([...LISTED_ELEMENTS, "form", "details"]);

const parserForms = new WeakMap<Element, Element>();

/** The form that the parser's form pointer gave to a field which, through misnested markup, is not inside it. */
export const parserFormOf = (element: Element): Element | undefined => parserForms.get(element);

function nearestForm(parent: ParentNode): Element | undefined {
  return isElement(parent) ? closest(parent, (element) => element.name === "form") : undefined;
}

/** Attaches shadow trees, and settles the groups of radio buttons and `<details>`. */
function elementHook(): (element: Element, parent: ParentNode, isInTemplate: boolean, form?: Element | null) => void {
  const joinGroup = exclusiveGroups();
  return (element, parent, isInTemplate, form) => {
    if (isHtml(element, "template") && declaresShadow(element, parent)) attachShadow(parent, element);
    if (!WATCHED_ELEMENTS.has(element.name) || isInTemplate || element.namespace !== HTML_NAMESPACE) return;
    joinGroup(element, () => form ?? nearestForm(parent));
  };
}

/** `onMisnesting` hears when a node goes elsewhere than its tag stands, or a field to a form that it is not in. */
function documentHooks(onMisnesting?: () => void): Hooks {
  const onElement = elementHook();
  let anyStray = false;
  return {
    onElementCreated(element, { formElement, intendedParent, isInTemplate }) {
      onElement(element, intendedParent, isInTemplate, formElement);
      if (!formElement || isInTemplate || element.namespace !== HTML_NAMESPACE) return;
      if (!LISTED_ELEMENTS.has(element.name) || nearestForm(intendedParent) === formElement) return;
      parserForms.set(element, formElement);
      anyStray = true;
      onMisnesting?.();
    },
    insertBefore(parent, node, reference) {
      onMisnesting?.();
      treeAdapter.insertBefore(parent, node, reference);
    },
    detachNode(node: ChildNode) {
      onMisnesting?.();
      // A field that the parser moves away from its form has its owner reset.
      if (anyStray && node.parent && isElement(node)) {
        for (const element of withDescendants(node)) {
          const form = parserForms.get(element);
          if (form && !contains(node, form)) parserForms.delete(element);
        }
      }
      treeAdapter.detachNode(node);
    },
  };
}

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

/** Only of a page whose tree follows from its tags alone, in their order. */
function layoutFor(abridged: Abridged): Layout | undefined {
  let isPlain = true;
  const giveUp = (): void => {
    isPlain = false;
  };
  const getAttrList: Hooks["getAttrList"] = (element) => {
    // The parser compares the values of nested formatting elements, and reads the `encoding` of this one.
    if (element.namespace === HTML_NAMESPACE || element.name === "annotation-xml") giveUp();
    return treeAdapter.getAttrList(element);
  };
  const document = parseAbridged(numbered(abridged), (markup, hooks) =>
    parseOnce(parse<TreeTypes>, markup, DEFAULT_MAX_DEPTH, documentHooks(giveUp), hooks, { getAttrList }),
  );
  return document && isPlain ? layoutOf(document) : undefined;
}

/** Parses a page as a browser with scripting on does. */
export function parseDocument(markup: string, maxDepth = DEFAULT_MAX_DEPTH): HtmlDocument {
  const run = (text: string, hooks?: Hooks): HtmlDocument =>
    parseOnce(parse<TreeTypes>, text, maxDepth, documentHooks(), hooks);
  const abridged = abridge(markup);
  // The content of such a select is parsed twice, which would put the parts out of their order.
  if (!abridged || hasRichSelect(abridged.markup)) return run(markup);
  const layout = maxDepth === DEFAULT_MAX_DEPTH ? knownLayout(abridged.markup, () => layoutFor(abridged)) : undefined;
  return layout ? fill(layout, abridged.parts, elementHook()) : (parseAbridged(abridged, run) ?? run(markup));
}

/** Parses markup as the content of a `<template>`, where a bare `<tr>` survives. */
export const parseFragment = (markup: string, maxDepth = DEFAULT_MAX_DEPTH): Document =>
  parseOnce((text, options) => parse5Fragment(text, options), markup, maxDepth);

/** Parses markup as an assignment to the `innerHTML` of `context` does. The nodes are in no document yet. */
export function parseFragmentIn(context: Element, markup: string, maxDepth = DEFAULT_MAX_DEPTH): Document {
  // A select takes any markup now, which parse5 does not know.
  const parsedIn = isHtml(context, "select") ? createElement("div") : context;
  return parseOnce((text, options) => parse5Fragment(parsedIn, text, options), markup, maxDepth);
}
