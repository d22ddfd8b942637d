import { type ParentNode, Text } from "domhandler";
import type * as Slimdom from "slimdom";
import { lazyRequire } from "../support/lazy.ts";
import { HtmlDocument, isHtml, templateContent } from "./nodes.ts";
import { NestingError } from "./parse.ts";
import { createElement, treeAdapter } from "./tree-adapter.ts";

const slimdom = lazyRequire<typeof Slimdom>("slimdom");

function copyChildren(from: Slimdom.Node, to: ParentNode, depthLeft: number, maxDepth: number): void {
  const { Element: XmlElement, Text: XmlText } = slimdom();
  for (const node of from.childNodes) {
    if (node instanceof XmlText) treeAdapter.appendChild(to, new Text(node.data));
    if (!(node instanceof XmlElement)) continue;
    if (depthLeft === 0) throw new NestingError(maxDepth);
    const attributes = Object.fromEntries(node.attributes.map(({ name, value }) => [name, value]));
    const element = createElement(node.localName, attributes, node.namespaceURI ?? "");
    treeAdapter.appendChild(to, element);
    copyChildren(node, isHtml(element, "template") ? templateContent(element) : element, depthLeft - 1, maxDepth);
  }
}

/** Parses XHTML or other XML into the same kind of document as an HTML page. Throws if it is malformed. */
export function parseXmlPage(source: string, maxDepth: number): HtmlDocument {
  const document = new HtmlDocument([]);
  copyChildren(slimdom().parseXmlDocument(source), document, maxDepth, maxDepth);
  return document;
}
