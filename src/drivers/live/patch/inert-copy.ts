import type { ChildNode, ParentNode } from "domhandler";
import { createElement, createText } from "../../../dom/create.ts";
import { setChildren } from "../../../dom/mutate.ts";
import { templateContent } from "../../../dom/nodes.ts";
import type { SourceElement } from "../render/source.ts";

/** A plain copy of a template's content, which is not part of the page. */
export function inertCopy(source: SourceElement, into: ParentNode): void {
  const children = source.children.flatMap((child): ChildNode[] => {
    if (child.kind !== "element") return child.kind === "text" ? [createText(child.data)] : [];
    const element = createElement(child.name, child.attribs, child.namespace);
    inertCopy(child, child.name === "template" ? templateContent(element) : element);
    return [element];
  });
  setChildren(into, children);
}
