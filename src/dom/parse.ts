import type { ChildNode, Document, Element, ParentNode } from "domhandler";
import { parse, parseFragment as parse5Fragment, type TreeAdapter } from "parse5";
import { HTML_NAMESPACE, type HtmlDocument, isElement } from "./nodes.ts";
import { type TreeTypes, treeAdapter } from "./tree-adapter.ts";
import { closest, contains, descendants } from "./walk.ts";

export const DEFAULT_MAX_DEPTH = 2000;

/** Markup is nested more deeply than the limit. */
export class NestingError extends RangeError {
  constructor(maxDepth: number) {
    super(`its elements are nested more than ${maxDepth} levels deep (limits.depth)`);
  }
}

/** Tree adapter hooks that stop the parser at `maxDepth`: its work grows with the square of the depth. */
export function depthGuard(maxDepth: number): { onItemPush(): void; onItemPop(): void } {
  let depth = 0;
  return {
    onItemPush() {
      if (++depth > maxDepth) throw new NestingError(maxDepth);
    },
    onItemPop() {
      depth--;
    },
  };
}

const LISTED_ELEMENTS = new Set(["button", "fieldset", "input", "object", "output", "select", "textarea"]);

const parserForms = new WeakMap<Element, Element>();

/** The form that the parser's form pointer gave to a field which, through misnested markup, is not inside it. */
export const parserFormOf = (element: Element): Element | undefined => parserForms.get(element);

function nearestForm(parent: ParentNode): Element | undefined {
  return isElement(parent) ? closest(parent, (element) => element.name === "form") : undefined;
}

function documentAdapter(maxDepth: number): TreeAdapter<TreeTypes> {
  let anyStray = false;
  return {
    ...treeAdapter,
    ...depthGuard(maxDepth),
    onElementCreated(element, { formElement, intendedParent, isInTemplate }) {
      if (!formElement || isInTemplate || !LISTED_ELEMENTS.has(element.name)) return;
      if (element.namespace !== HTML_NAMESPACE || nearestForm(intendedParent) === formElement) return;
      parserForms.set(element, formElement);
      anyStray = true;
    },
    detachNode(node: ChildNode) {
      // A field that the parser moves away from its form has its owner reset.
      if (anyStray && node.parent && isElement(node)) {
        for (const element of [node, ...descendants(node)]) {
          const form = parserForms.get(element);
          if (form && !contains(node, form)) parserForms.delete(element);
        }
      }
      treeAdapter.detachNode(node);
    },
  };
}

/** Parses a page as a browser with scripting on does. */
export function parseDocument(markup: string, maxDepth = DEFAULT_MAX_DEPTH): HtmlDocument {
  return parse<TreeTypes>(markup, { treeAdapter: documentAdapter(maxDepth) });
}

/** Parses markup as the content of a `<template>`, where a bare `<tr>` survives. */
export function parseFragment(markup: string, maxDepth = DEFAULT_MAX_DEPTH): Document {
  return parse5Fragment<TreeTypes>(markup, { treeAdapter: { ...treeAdapter, ...depthGuard(maxDepth) } });
}
