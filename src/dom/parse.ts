import type { ChildNode, Document, Element, ParentNode } from "domhandler";
import { type ParserOptions, parse, parseFragment as parse5Fragment, type TreeAdapter } from "parse5";
import { parseAbridged } from "./abridge.ts";
import { createElement } from "./create.ts";
import { depthGuard } from "./depth.ts";
import { exclusiveGroups } from "./exclusive.ts";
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

type Hooks = Partial<TreeAdapter<TreeTypes>>;

/** Attaches shadow trees, follows the form pointer, and settles the groups of radio buttons and `<details>`. */
function documentHooks(): Hooks {
  const joinGroup = exclusiveGroups();
  let anyStray = false;
  return {
    onElementCreated(element, { formElement, intendedParent, isInTemplate }) {
      if (isHtml(element, "template") && declaresShadow(element, intendedParent)) attachShadow(intendedParent, element);
      if (!WATCHED_ELEMENTS.has(element.name) || isInTemplate || element.namespace !== HTML_NAMESPACE) return;
      joinGroup(element, () => formElement ?? nearestForm(intendedParent));
      if (!formElement || !LISTED_ELEMENTS.has(element.name)) return;
      if (nearestForm(intendedParent) === formElement) return;
      parserForms.set(element, formElement);
      anyStray = true;
    },
    detachNode(node: ChildNode) {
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

/** `ownHooks` gives those for the whole markup, anew for each attempt. */
function parseWith<Root extends ParentNode>(
  run: Run<Root>,
  markup: string,
  maxDepth: number,
  ownHooks?: () => Hooks,
): Root {
  const selects = hasRichSelect(markup) ? selectFinder(markup) : undefined;
  function attempt(text: string, hooks?: Hooks): Root {
    const guard = depthGuard(text, maxDepth);
    const root = run(text, {
      treeAdapter: withHooks(guard.hooks, ownHooks?.(), hooks),
      sourceCodeLocationInfo: selects !== undefined,
    });
    selects?.refill((content) => {
      guard.restart();
      return parse5Fragment(createElement("div"), content, { treeAdapter: withHooks(guard.hooks) });
    });
    guard.check(root);
    return root;
  }
  return selects ? attempt(markup, selects.hooks) : (parseAbridged(markup, attempt) ?? attempt(markup));
}

/** Parses a page as a browser with scripting on does. */
export const parseDocument = (markup: string, maxDepth = DEFAULT_MAX_DEPTH): HtmlDocument =>
  parseWith(parse<TreeTypes>, markup, maxDepth, documentHooks);

/** Parses markup as the content of a `<template>`, where a bare `<tr>` survives. */
export const parseFragment = (markup: string, maxDepth = DEFAULT_MAX_DEPTH): Document =>
  parseWith((text, options) => parse5Fragment(text, options), markup, maxDepth);

/** Parses markup as an assignment to the `innerHTML` of `context` does. The nodes are in no document yet. */
export function parseFragmentIn(context: Element, markup: string, maxDepth = DEFAULT_MAX_DEPTH): Document {
  // A select takes any markup now, which parse5 does not know.
  const parsedIn = isHtml(context, "select") ? createElement("div") : context;
  return parseWith((text, options) => parse5Fragment(parsedIn, text, options), markup, maxDepth);
}
