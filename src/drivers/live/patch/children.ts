import type { ChildNode, ParentNode } from "domhandler";
import { createElement, createText } from "../../../dom/create.ts";
import { templateContent } from "../../../dom/nodes.ts";
import type { SourceElement } from "../render/source.ts";

/** Links a whole list of children at once. The caller notes that the tree has changed. */
export function setChildren(parent: ParentNode, children: ChildNode[]): void {
  parent.children = children;
  children.forEach((child, index) => {
    child.parent = parent;
    child.prev = children[index - 1] ?? null;
    child.next = children[index + 1] ?? null;
  });
}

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
