import {
  type AnyNode,
  type ChildNode,
  Comment,
  Document,
  type Element,
  type ParentNode,
  ProcessingInstruction,
  type Text,
} from "domhandler";
import type { html, Token, TreeAdapter, TreeAdapterTypeMap } from "parse5";
import { createElement, createText } from "./create.ts";
import { HTML_NAMESPACE, HtmlDocument, isElement, isText, templateContent } from "./nodes.ts";

export type TreeTypes = TreeAdapterTypeMap<
  AnyNode,
  ParentNode,
  ChildNode,
  HtmlDocument,
  Document,
  Element,
  Comment,
  Text,
  Element,
  ProcessingInstruction
>;

export const qualifiedName = ({ prefix, name }: Token.Attribute): string => (prefix ? `${prefix}:${name}` : name);

function link(parent: ParentNode, node: ChildNode, previous: ChildNode | null, next: ChildNode | null): void {
  node.parent = parent;
  node.prev = previous;
  node.next = next;
  if (previous) previous.next = node;
  if (next) next.prev = node;
}

function appendChild(parent: ParentNode, node: ChildNode): void {
  const { children } = parent;
  if (children.length === 0) {
    // Most elements have one child, and a push would reserve room for seventeen.
    parent.children = [node];
    node.parent = parent;
  } else {
    link(parent, node, children[children.length - 1] as ChildNode, null);
    children.push(node);
  }
}

function insertBefore(parent: ParentNode, node: ChildNode, reference: ChildNode): void {
  link(parent, node, reference.prev, reference);
  parent.children.splice(parent.children.lastIndexOf(reference), 0, node);
}

/** Builds domhandler nodes. */
export const treeAdapter: TreeAdapter<TreeTypes> = {
  createDocument: () => new HtmlDocument([]),
  createDocumentFragment: () => new Document([]),
  createCommentNode: (data) => new Comment(data),
  createTextNode: createText,
  createElement(name, namespace, attributes) {
    const element = createElement(name, undefined, namespace);
    for (const attribute of attributes) element.attribs[qualifiedName(attribute)] = attribute.value;
    return element;
  },

  appendChild,
  insertBefore,
  insertText(parent, text) {
    const { children } = parent;
    const last = children.length > 0 ? children[children.length - 1] : undefined;
    if (last && isText(last)) last.data += text;
    else appendChild(parent, createText(text));
  },
  insertTextBefore(parent, text, reference) {
    if (reference.prev && isText(reference.prev)) reference.prev.data += text;
    else insertBefore(parent, createText(text), reference);
  },
  detachNode(node) {
    const { parent, prev, next } = node;
    if (!parent) return;
    parent.children.splice(prev ? parent.children.lastIndexOf(node) : 0, 1);
    if (prev) prev.next = next;
    if (next) next.prev = prev;
    node.parent = node.prev = node.next = null;
  },
  adoptAttributes(element, attributes) {
    for (const { name, value } of attributes) element.attribs[name] ??= value;
  },

  // The fragment is made on first use.
  setTemplateContent() {},
  getTemplateContent: templateContent,
  setDocumentType(document, name, publicId, systemId) {
    const doctype = new ProcessingInstruction("!doctype", `!DOCTYPE ${name}`);
    appendChild(document, Object.assign(doctype, { "x-name": name, "x-publicId": publicId, "x-systemId": systemId }));
  },
  setDocumentMode(document, mode) {
    document["x-mode"] = mode;
  },
  getDocumentMode: (document) => document["x-mode"] as html.DOCUMENT_MODE,

  getFirstChild: (node) => node.children[0] ?? null,
  getChildNodes: (node) => node.children,
  getParentNode: (node) => node.parent,
  getAttrList: (element) => Object.entries(element.attribs).map(([name, value]) => ({ name, value })),
  getTagName: (element) => element.name,
  getNamespaceURI: (element) => (element.namespace ?? HTML_NAMESPACE) as html.NS,
  getTextNodeContent: (node) => node.data,
  getCommentNodeContent: (node) => node.data,
  getDocumentTypeNodeName: (node) => node["x-name"] ?? "",
  getDocumentTypeNodePublicId: (node) => node["x-publicId"] ?? "",
  getDocumentTypeNodeSystemId: (node) => node["x-systemId"] ?? "",
  isTextNode: isText,
  isElementNode: isElement,
  isCommentNode: (node): node is Comment => node.type === "comment",
  isDocumentTypeNode: (node): node is ProcessingInstruction => node.type === "directive",

  setNodeSourceCodeLocation() {},
  getNodeSourceCodeLocation: () => undefined,
  updateNodeSourceCodeLocation() {},
};
