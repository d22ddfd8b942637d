import { type ChildNode, Element, type ParentNode, Text } from "domhandler";
import { html } from "parse5";
import { HTML_NAMESPACE } from "./nodes.ts";

// Pages are mostly elements and texts. These are domhandler's in all that can be seen of them, but half the size
// and quicker to make: they skip its chain of constructors and the source positions that nothing here reads.

class LeanElement {
  type = "tag";
  parent: ParentNode | null = null;
  prev: ChildNode | null = null;
  next: ChildNode | null = null;
  children: ChildNode[] = [];
  name: string;
  attribs: Record<string, string>;
  namespace: string;

  constructor(name: string, attribs: Record<string, string>, namespace: string) {
    this.name = name;
    this.attribs = attribs;
    this.namespace = namespace;
  }
}
Object.setPrototypeOf(LeanElement.prototype, Element.prototype);

class LeanText {
  type = "text";
  parent: ParentNode | null = null;
  prev: ChildNode | null = null;
  next: ChildNode | null = null;
  data: string;

  constructor(data: string) {
    this.data = data;
  }
}
Object.setPrototypeOf(LeanText.prototype, Text.prototype);

// Inherits nothing, so an attribute may be called `constructor`; unlike Object.create(null), it is no hash table.
class Attributes {}
Object.setPrototypeOf(Attributes.prototype, null);
Reflect.deleteProperty(Attributes.prototype, "constructor");

// The tokenizer builds each name anew. The shared copy compares by identity.
const TAG_NAMES = new Map<string, string>(Object.values(html.TAG_NAMES).map((name) => [name, name]));

/** An element that is in no tree yet. */
export function createElement(
  name: string,
  attributes?: Readonly<Record<string, string>>,
  namespace: string = HTML_NAMESPACE,
): Element {
  const attribs = new Attributes() as Record<string, string>;
  if (attributes) Object.assign(attribs, attributes);
  return new LeanElement(TAG_NAMES.get(name) ?? name, attribs, namespace) as Element;
}

export const createText = (data: string): Text => new LeanText(data) as Text;
