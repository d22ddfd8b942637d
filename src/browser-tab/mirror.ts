import { type ChildNode, Comment, type Element, type ParentNode } from "domhandler";
import { createElement, createText } from "../dom/create.ts";
import { NestingError } from "../dom/depth.ts";
import { setState } from "../dom/field-state.ts";
import { FORM_ASSOCIATED } from "../dom/labels.ts";
import { invalidate, remove, setAttribute, setChildren, setInTopLayer } from "../dom/mutate.ts";
import { attachShadow, contentOf, documentOf, HtmlDocument, shadowRootOf } from "../dom/nodes.ts";
import { flatParent } from "../dom/shadow.ts";
import type { StyleProperty, Styles } from "../dom/style-properties.ts";
import { setStyles } from "../dom/styles.ts";
import { treeAdapter } from "../dom/tree-adapter.ts";
import { optionsOf } from "../forms/options.ts";
import { setSelection } from "../forms/state.ts";
import type { Changes, ElementSpec, FieldValue, NodeSpec } from "./in-page/protocol.ts";

const PROPERTIES: readonly StyleProperty[] = ["display", "visibility", "content-visibility"];

function setField(field: Element, value: FieldValue): void {
  if (typeof value === "string") setState(field, { value });
  else if (typeof value === "boolean") setState(field, { checked: value });
  else if (Array.isArray(value))
    setSelection(
      field,
      optionsOf(field).filter((_, index) => value.includes(index)),
    );
  // The browser holds their content, and is the one to send it.
  else
    setState(field, {
      files: value.files.map((name) => ({ name, type: "", content: Buffer.alloc(0), lastModified: 0 })),
    });
}

/** A copy of one of the browser's documents, in which steps find their elements. An element stays the same object. */
export class Mirror implements Styles {
  readonly document = new HtmlDocument([]);
  readonly #maxDepth: number;
  readonly #elements = new Map<number, Element>();
  readonly #ids = new WeakMap<Element, number>();
  readonly #styles = new WeakMap<Element, readonly string[]>();
  /** The `<template>` that stands for a host's shadow tree in its markup. */
  readonly #shadowTemplates = new WeakMap<Element, Element>();
  #pruneAt = 0;

  constructor(isQuirks: boolean, maxDepth: number) {
    this.#maxDepth = maxDepth;
    if (isQuirks) this.document["x-mode"] = "quirks";
    setStyles(this.document, this);
  }

  idOf(element: Element): number {
    return this.#ids.get(element) ?? -1;
  }

  elementOf(id: number | undefined): Element | undefined {
    return id === undefined ? undefined : this.#elements.get(id);
  }

  valueFor(element: Element, property: StyleProperty): string | undefined {
    const index = PROPERTIES.indexOf(property);
    const value = this.#styles.get(element)?.[index];
    // Where it is only inherited, the ancestor is the one to name.
    const parent = property === "visibility" ? flatParent(element) : undefined;
    return value && parent && this.#styles.get(parent)?.[index] === value ? "inherit" : value;
  }

  blame(): string {
    return "by a style sheet";
  }

  apply({ elements, fields, styles, states, focused }: Changes): void {
    const { document } = this;
    for (const spec of elements) {
      const element = this.#elements.get(spec[0]);
      if (element) this.#update(element, spec, 0);
      else if (spec[0] === 0) this.#fill(document, spec[3] ?? [], 0);
    }
    for (const [id, value] of fields) this.#with(id, (field) => setField(field, value));
    for (const [id, values] of styles) this.#with(id, (element) => this.#styles.set(element, values.split(",")));
    if (styles.length > 0) invalidate(document);
    if (states) this.#setStates(states);
    document.focused = this.elementOf(focused);
    document.hadFocus = true;
    document.touched.clear();
    if (this.#elements.size < this.#pruneAt) return;
    for (const [id, element] of this.#elements) if (!documentOf(element)) this.#elements.delete(id);
    this.#pruneAt = 2 * this.#elements.size + 1000;
  }

  #with(id: number, act: (element: Element) => unknown): void {
    const element = this.#elements.get(id);
    if (element) act(element);
  }

  #setStates(states: Record<string, number[]>): void {
    const { document } = this;
    const sets = new Map(
      Object.entries(states).map(([selector, ids]) => [
        selector,
        new Set(ids.flatMap((id) => this.#elements.get(id) ?? [])),
      ]),
    );
    const onTop = new Set([...(sets.get(":modal") ?? []), ...(sets.get(":popover-open") ?? [])]);
    for (const element of [...document.topLayer, ...onTop]) setInTopLayer(document, element, onTop.has(element));
    [document.target] = sets.get(":target") ?? [];
    document.reportedStates = sets;
    if (sets.get(FORM_ASSOCIATED)?.size) invalidate(document);
  }

  #node(spec: NodeSpec, depth: number): ChildNode | undefined {
    if (typeof spec === "number") return this.#elements.get(spec);
    if (typeof spec === "string") return createText(spec);
    if ("comment" in spec) return new Comment(spec.comment);
    if ("doctype" in spec) {
      const holder = new HtmlDocument([]);
      treeAdapter.setDocumentType(holder, spec.doctype, "", "");
      return holder.children[0];
    }
    const [id, name, , , namespace] = spec;
    const element = this.#elements.get(id) ?? createElement(name, undefined, namespace ?? undefined);
    this.#elements.set(id, element);
    this.#ids.set(element, id);
    // It may be on its way into what was its own child.
    remove(element);
    this.#update(element, spec, depth + 1);
    return element;
  }

  #update(element: Element, [, , attributes, children, , shadow]: ElementSpec, depth: number): void {
    if (depth > this.#maxDepth) throw new NestingError(this.#maxDepth);
    for (const name in element.attribs) if (!Object.hasOwn(attributes, name)) setAttribute(element, name, undefined);
    for (const name in attributes) setAttribute(element, name, attributes[name]);
    if (shadow && !shadowRootOf(element)) {
      const template = createElement("template", { shadowrootmode: "open" });
      attachShadow(element, template);
      this.#shadowTemplates.set(element, template);
    }
    if (shadow) this.#fill(shadowRootOf(element) as ParentNode, shadow, depth);
    if (children) this.#fill(contentOf(element), children, depth, this.#shadowTemplates.get(element));
  }

  #fill(parent: ParentNode, specs: readonly NodeSpec[], depth: number, first?: Element): void {
    const nodes = specs.flatMap((spec) => this.#node(spec, depth) ?? []);
    setChildren(parent, first ? [first, ...nodes] : nodes);
  }
}
