import type { Element } from "domhandler";
import { documentOf, type HtmlDocument } from "../../../dom/nodes.ts";
import { COMPONENT } from "../render/markup.ts";
import type { Rendering } from "../render/rendering.ts";

/** What a view knows about its part of the page, from patch to patch. */
export interface ViewState {
  readonly document: HtmlDocument;
  readonly rendering: Rendering;
  readonly components: Map<number, Element>;
  readonly streamContainers: Map<number, Element>;
  /** Teleported content, by its `<template>`. */
  readonly portals: Map<Element, Element>;
  blurred(field: Element): void;
}

/** The id of the component whose root this is; NaN for any other element. */
export const cidOf = ({ attribs }: Pick<Element, "attribs">): number => Number(attribs[COMPONENT]);

/** A component's root, if it is on the page. */
export function componentElement({ components }: ViewState, cid: number): Element | undefined {
  const element = components.get(cid);
  return element && documentOf(element) && cidOf(element) === cid ? element : undefined;
}
