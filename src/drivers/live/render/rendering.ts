import type { Element } from "domhandler";
import { HTML_NAMESPACE } from "../../../dom/nodes.ts";
import { memoized } from "../../../support/objects.ts";
import { asObject, type JsonObject, malformed } from "../json.ts";
import { mergeComponents } from "./components.ts";
import { joined, type Markup, print } from "./markup.ts";
import { Merge } from "./merge.ts";
import { Reparser } from "./reparse.ts";
import { firstElement, type SourceElement } from "./source.ts";
import type { Dynamic, StreamChange, Template } from "./tree.ts";

/** What a diff asks of the page. */
export interface Changes {
  /** Whether it reaches beyond components. */
  readonly view: boolean;
  readonly cids: readonly number[];
  readonly rerendered: ReadonlySet<string>;
  readonly streams: readonly StreamChange[];
}

/** The keys at the top of a diff that are not part of the view's own tree. */
const BESIDE_THE_TREE = new Set(["c", "e", "p", "r", "t"]);

const wrapped = (name: string, markup: Markup): Markup => joined([`<${name}>`, markup, `</${name}>`]);

/** Parses markup that goes inside `parent`, and gives the node whose children it became. */
function parseInside(parser: Reparser, markup: Markup, parent: Element): SourceElement {
  const isSvg = parent.namespace !== HTML_NAMESPACE && parent.name !== "foreignObject";
  return isSvg ? (firstElement(parser.parse(wrapped("svg", markup))) as SourceElement) : parser.parse(markup);
}

/** One view's render and components, as the diffs so far have left them. */
export class Rendering {
  readonly #maxDepth: number;
  readonly #parser: Reparser;
  readonly #components = new Map<number, Template>();
  readonly #componentParsers = new Map<number, Reparser>();
  #tree: Dynamic | undefined;
  #lastId = 0;

  constructor(maxDepth: number) {
    this.#maxDepth = maxDepth;
    this.#parser = new Reparser(maxDepth);
  }

  merge(diff: JsonObject): Changes {
    const merge = new Merge(() => ++this.#lastId);
    const view = this.#tree === undefined || Object.keys(diff).some((key) => !BESIDE_THE_TREE.has(key));
    // At the top, `r` is a hook's reply and says nothing about a root element.
    if (view) this.#tree = merge.node(this.#tree, diff.r === undefined ? diff : { ...diff, r: undefined }, undefined);
    const changed = mergeComponents(merge, this.#components, asObject("a diff's components", diff.c ?? {}));
    for (const [cid, component] of changed) this.#components.set(cid, component);
    return { view, cids: [...changed.keys()], rerendered: merge.rerendered, streams: merge.streams };
  }

  /** The view's content, as the children of an element like `container`. */
  viewSource(container: Element): SourceElement {
    const root = this.#parser.parse(wrapped(container.name, print(this.#tree ?? "")));
    return firstElement(root) ?? root;
  }

  componentSource(cid: number, parent: Element): SourceElement {
    const component = this.#components.get(cid) ?? malformed("a reference to an unknown component", cid);
    const parser = memoized(this.#componentParsers, cid, () => new Reparser(this.#maxDepth));
    return (
      firstElement(parseInside(parser, print(component), parent)) ??
      malformed("a component without a root element", cid)
    );
  }

  /** A stream's rows, as the children of the result. */
  rowsSource(rows: readonly Template[], container: Element): SourceElement {
    return parseInside(new Reparser(this.#maxDepth), joined(rows.map(print)), container);
  }

  forget(cid: number): void {
    this.#components.delete(cid);
    this.#componentParsers.delete(cid);
  }
}
