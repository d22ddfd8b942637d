import { types } from "node:util";
import type { Element, ParentNode } from "domhandler";
import { isElement } from "../dom/nodes.ts";
import { childElements } from "../dom/walk.ts";
import { NavigationError } from "../errors/errors.ts";
import { contentTypeOf } from "../net/content/content.ts";
import type { PageResponse } from "../net/messages.ts";
import { MarkupNode, wrongInput } from "../query/extraction.ts";
import type { SessionReader } from "../session/reader.ts";
import { readerOf } from "../session/reader.ts";
import type { Session } from "../session/types.ts";
import { memoized } from "../support/objects.ts";
import { decodeXml } from "./decode.ts";
import { stringOf } from "./format.ts";
import { parseTree, type TreeNode } from "./tree.ts";

/** XML as text or bytes, a node, or a session, which stands for the response that it shows. */
export type XmlInput = string | Uint8Array | XmlNode | Session;

const sources = new WeakMap<object, TreeNode>();

/** An element, an attribute or a text. `String(node)` is its markup, value or text. */
export class XmlNode extends MarkupNode<"element" | "attribute" | "text"> {
  // Makes the type nominal, so that an HTML node is not taken for one.
  declare protected readonly xml: never;

  override toString(): string {
    return stringOf(sources.get(this) as TreeNode);
  }
}

/** The public node for one of a tree. */
export function handleOf(source: TreeNode): XmlNode {
  const handle = new XmlNode(source.kind as XmlNode["kind"], source.nodeName);
  sources.set(handle, source);
  return handle;
}

const parsedResponses = new WeakMap<PageResponse, TreeNode>();

function parseResponse(response: PageResponse): TreeNode {
  const { essence, charset, kind } = contentTypeOf(response);
  try {
    return parseTree(decodeXml(response.body, charset));
  } catch (error) {
    // An error page in place of a feed is the likeliest cause.
    if (error instanceof SyntaxError && kind !== "xml")
      error.message += ` The response to ${response.request.url.pathname} is ${essence}, with the status ${response.status}.`;
    throw error;
  }
}

/** The element of a scoped session. A response that could not be shown as a page has none. */
function scopeOf(reader: SessionReader): Element | undefined {
  try {
    const root = reader.root();
    return isElement(root) ? root : undefined;
  } catch (error) {
    if (error instanceof NavigationError) return undefined;
    throw error;
  }
}

/** The node at the place in the XML where `element` is in the page. */
function counterpart(element: ParentNode, root: TreeNode): TreeNode {
  const { parent } = element;
  if (!parent || !isElement(parent)) return root;
  const siblings = counterpart(parent, root).childNodes.filter(({ kind }) => kind === "element");
  return siblings[childElements(parent).indexOf(element as Element)] as TreeNode;
}

function readSession(reader: SessionReader): TreeNode {
  const response = reader.response();
  const root = memoized(parsedResponses, response, () => parseResponse(response));
  const scope = scopeOf(reader);
  if (!scope) return root;
  const { kind, essence } = contentTypeOf(response);
  if (kind !== "xml") throw new TypeError(`A scope in a page of ${essence} cannot be read as XML. Use passerby/html.`);
  return counterpart(scope, root);
}

/** The node that an input stands for: of a whole document, its root element. */
export function nodeOf(input: unknown): TreeNode {
  if (typeof input === "string") return parseTree(input);
  if (types.isUint8Array(input)) return parseTree(decodeXml(Buffer.from(input)));
  const reader = readerOf(input);
  const node = reader ? readSession(reader) : sources.get(input as object);
  if (!node) throw wrongInput(input, "XML: a string, bytes, a node or a session");
  return node;
}
