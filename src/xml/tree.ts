import { DEFAULT_MAX_DEPTH } from "../dom/parse.ts";
import { copyXml, parseXml, type XmlBuilder } from "../dom/parse-xml.ts";
import { isLayout } from "../query/extraction.ts";
import { PathNode } from "../query/xpath-tree.ts";

const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

/** What an element has that XPath must not see. */
export interface ElementFacts {
  /** Its attributes as written, with the namespace declarations among them. */
  readonly written: readonly (readonly [name: string, value: string])[];
}

export type TreeNode = PathNode<ElementFacts>;

const prefixes = new WeakMap<object, ReadonlyMap<string, string>>();

const declaredOn = ({ source }: TreeNode): [prefix: string, namespace: string][] =>
  source?.written.flatMap(([name, value]) =>
    name.startsWith("xmlns:") ? [[name.slice("xmlns:".length), value]] : [],
  ) ?? [];

function declaredBelow(node: TreeNode, found: [string, string][]): [string, string][] {
  for (const child of node.childNodes) {
    found.push(...declaredOn(child));
    declaredBelow(child, found);
  }
  return found;
}

/**
 * What each prefix means to a search from `node`: what it means at that node, else at its first declaration inside it,
 * else at its first in the document.
 */
export function prefixesOf(node: TreeNode): ReadonlyMap<string, string> {
  const nearestFirst: [string, string][] = [];
  for (let at: TreeNode | null = node; at; at = at.parentNode ?? at.ownerElement) nearestFirst.push(...declaredOn(at));
  return new Map([...(prefixes.get(node.tree) ?? []), ...declaredBelow(node, nearestFirst).reverse()]);
}

/** The root element of XML text, without comments or blank text. */
export function parseTree(source: string): TreeNode {
  const declared = new Map([["xml", XML_NAMESPACE]]);
  const builder: XmlBuilder<TreeNode> = {
    element(parent, { nodeName, namespaceURI, attributes }) {
      const facts: ElementFacts = { written: attributes.map(({ name, value }) => [name, value]) };
      const element = new PathNode(
        { kind: "element", name: nodeName, namespace: namespaceURI, prefixed: true, source: facts },
        parent,
      );
      for (const { name, value, prefix, localName, namespaceURI: namespace } of attributes) {
        if (namespace !== XMLNS_NAMESPACE)
          new PathNode({ kind: "attribute", name, value, namespace, prefixed: true }, element);
        else if (prefix && !declared.has(localName)) declared.set(localName, value);
      }
      return element;
    },
    text(parent, value) {
      if (!isLayout(value)) new PathNode({ kind: "text", value }, parent);
    },
  };
  const document: TreeNode = new PathNode({ kind: "document" });
  prefixes.set(document.tree, declared);
  return copyXml(parseXml(source, DEFAULT_MAX_DEPTH), document, builder, DEFAULT_MAX_DEPTH).firstChild as TreeNode;
}
