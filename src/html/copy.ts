import type { AnyNode, ChildNode, ParentNode } from "domhandler";
import { createElement } from "../dom/create.ts";
import { setState, stateOf } from "../dom/field-state.ts";
import { contentOf, HtmlDocument, isElement, isText } from "../dom/nodes.ts";
import { treeAdapter } from "../dom/tree-adapter.ts";
import { isOfPage, markAsPage } from "./nodes.ts";

function copyInto(parent: ParentNode, nodes: readonly AnyNode[], keeps: (node: AnyNode) => boolean): void {
  for (const node of nodes.filter(keeps)) {
    if (isText(node)) treeAdapter.insertText(parent, node.data);
    else if (!isElement(node)) treeAdapter.appendChild(parent, node.cloneNode() as ChildNode);
    else {
      const copy = createElement(node.name, node.attribs, node.namespace);
      const state = stateOf(node);
      if (state) setState(copy, state);
      treeAdapter.appendChild(parent, copy);
      copyInto(contentOf(copy), contentOf(node).children, keeps);
    }
  }
}

/** A new tree of the nodes that `keeps` accepts, with the current state of their fields. */
export function copyOf(nodes: readonly AnyNode[], keeps: (node: AnyNode) => boolean): HtmlDocument {
  const copy = new HtmlDocument([]);
  copyInto(copy, nodes, keeps);
  if (nodes.some(isOfPage)) markAsPage(copy);
  return copy;
}
