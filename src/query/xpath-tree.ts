const NODE_TYPES = { element: 1, attribute: 2, text: 3, comment: 8, document: 9 } as const;
const PRECEDING = 2;
const FOLLOWING = 4;

export type PathNodeKind = keyof typeof NODE_TYPES;

/** A node's facts. `name` is qualified, as in `atom:link`. */
export interface PathNodeInit<Source> {
  readonly kind: PathNodeKind;
  readonly name?: string;
  readonly value?: string;
  readonly namespace?: string | null;
  /** Whether a colon in the name sets off a prefix. In HTML it is a letter like any other. */
  readonly prefixed?: boolean;
  /** The node that this one stands for. */
  readonly source?: Source | undefined;
}

class AttributeList<Node> extends Array<Node> {
  item(index: number): Node | undefined {
    return this[index];
  }
}

/** What the nodes of one tree share. */
interface Tree<Source> {
  size: number;
  /** Where an absolute path starts. */
  document: PathNode<Source>;
}

/**
 * As much of a DOM node as the XPath library reads. A tree is built in document order and numbered on the way, since
 * the library would otherwise search a list of siblings for each comparison.
 */
export class PathNode<Source = never> {
  readonly kind: PathNodeKind;
  readonly source: Source | undefined;
  readonly nodeType: number;
  readonly nodeName: string;
  readonly localName: string;
  readonly prefix: string | null;
  readonly namespaceURI: string | null;
  nodeValue: string | null;
  readonly attributes = new AttributeList<PathNode<Source>>();
  readonly childNodes: PathNode<Source>[] = [];
  readonly parentNode: PathNode<Source> | null = null;
  readonly ownerElement: PathNode<Source> | null = null;
  previousSibling: PathNode<Source> | null = null;
  nextSibling: PathNode<Source> | null = null;
  readonly tree: Tree<Source>;
  readonly order: number;

  /** Adds the node to the end of `parent`, or begins a tree. */
  constructor(
    { kind, name = "", value, namespace = null, prefixed, source }: PathNodeInit<Source>,
    parent?: PathNode<Source>,
  ) {
    const colon = prefixed ? name.indexOf(":") : -1;
    this.kind = kind;
    this.source = source;
    this.nodeType = NODE_TYPES[kind];
    this.nodeName = name;
    this.localName = name.slice(colon + 1);
    this.prefix = colon < 0 ? null : name.slice(0, colon);
    this.namespaceURI = namespace;
    this.nodeValue = value ?? null;
    this.tree = parent?.tree ?? { size: 0, document: this };
    this.order = this.tree.size++;
    if (!parent) return;
    if (kind === "attribute") {
      this.ownerElement = parent;
      parent.attributes.push(this);
      return;
    }
    this.parentNode = parent;
    this.previousSibling = parent.childNodes.at(-1) ?? null;
    if (this.previousSibling) this.previousSibling.nextSibling = this;
    parent.childNodes.push(this);
  }

  get name(): string {
    return this.nodeName;
  }

  get value(): string | null {
    return this.nodeValue;
  }

  get firstChild(): PathNode<Source> | null {
    return this.childNodes[0] ?? null;
  }

  get ownerDocument(): PathNode<Source> {
    return this.tree.document;
  }

  getAttribute(name: string): string | null {
    return this.attributes.find(({ nodeName }) => nodeName === name)?.nodeValue ?? null;
  }

  getAttributeNodeNS(namespace: string | null, name: string): PathNode<Source> | null {
    return this.attributes.find((each) => each.namespaceURI === namespace && each.localName === name) ?? null;
  }

  getAttributeNS(namespace: string | null, name: string): string | null {
    return this.getAttributeNodeNS(namespace, name)?.nodeValue ?? null;
  }

  compareDocumentPosition({ order }: PathNode<Source>): number {
    return order === this.order ? 0 : order < this.order ? PRECEDING : FOLLOWING;
  }
}

/** Runs `select` while absolute paths start just above `element`, as if it were the root element. */
export function rootedAt<Source>(element: PathNode<Source>, select: () => PathNode<Source>[]): PathNode<Source>[] {
  const { tree } = element;
  const { document } = tree;
  const standIn = (node: PathNode<Source>, changes: Partial<PathNode<Source>>): PathNode<Source> =>
    Object.assign(Object.create(node), changes);
  // A walk down from the document must not go on to the element's siblings.
  const root = standIn(element, { nextSibling: null });
  tree.document = standIn(document, { childNodes: [root] });
  try {
    return select().map((node) => (node === root ? element : node));
  } finally {
    tree.document = document;
  }
}
