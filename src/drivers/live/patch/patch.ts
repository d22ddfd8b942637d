import { type ChildNode, Comment, type DataNode, type Element, type ParentNode } from "domhandler";
import { createElement, createText } from "../../../dom/create.ts";
import { focusedElement } from "../../../dom/focus.ts";
import { insert, remove, setChildren, setData } from "../../../dom/mutate.ts";
import { documentOf, type HtmlDocument, isElement, templateContent } from "../../../dom/nodes.ts";
import { childElements, contains, withDescendants } from "../../../dom/walk.ts";
import type { Pairing } from "../../common/pair-children.ts";
import { pairChildren } from "../../common/pair-children.ts";
import { isViewElement } from "../detect.ts";
import { COMPONENT, MARK } from "../render/markup.ts";
import type { SourceElement } from "../render/source.ts";
import { inertCopy } from "./inert-copy.ts";
import type { Shown } from "./keys.ts";
import { keyOf, pairingFor, sourceKey } from "./keys.ts";
import { logicalParent, memoryOf, recall } from "./memory.ts";
import { copyAttributes, updateElement } from "./update-element.ts";
import { cidOf, type ViewState } from "./view-state.ts";

const ACCUMULATING = new Set(["stream", "append", "prepend"]);
/** The stack has no room for `limits.depth` levels, so deeper ones wait until the outer ones are patched. */
const MAX_RECURSION = 200;

/** The visitor's changes and the elements around them: a patch must look there even if the server's markup is the same. */
function touchedPaths(document: HtmlDocument): Set<Element> {
  const paths = new Set<Element>();
  for (const touched of document.touched) {
    if (documentOf(touched) !== document) document.touched.delete(touched);
    for (let element: Element | undefined = touched; element && !paths.has(element); element = logicalParent(element))
      paths.add(element);
  }
  return paths;
}

/** The bringing of one diff to the page, in place. */
export class Patch {
  /** New elements, outer ones first. */
  readonly added: Element[] = [];
  /** The tops of what was taken out. Some may have been put back elsewhere. */
  readonly discarded: Element[] = [];
  /** Portals that the patch reached, and whether it resets what is in them. */
  readonly portals: { template: Element; source: SourceElement; resets: boolean }[] = [];
  /** Components whose root element has become something else, through an id that both have. */
  readonly displacedCids: number[] = [];
  /** For the streams whose container is new: how many fixed children follow their rows. */
  readonly fixedAfter = new Map<number, number>();
  /** A form that has `phx-trigger-action`. */
  triggered: Element | undefined;

  readonly viewState: ViewState;
  readonly #rerendered: ReadonlySet<string>;
  readonly #isJoin: boolean;
  readonly #pairing: Pairing<Shown>;
  readonly #touchedPaths: Set<Element>;
  readonly #focused: Element | undefined;
  /** Discarded elements by key, since one that moves to another parent is still the same element. */
  readonly #spare = new Map<string, Element>();
  /** New elements wait here until all that is going has gone. */
  #unfilled: [Element, SourceElement][] | undefined = [];
  readonly #postponed: (() => void)[] = [];
  #recursion = 0;

  constructor(viewState: ViewState, rerendered: ReadonlySet<string>, isJoin: boolean) {
    this.viewState = viewState;
    this.#rerendered = rerendered;
    this.#isJoin = isJoin;
    this.#pairing = pairingFor(isJoin);
    this.#touchedPaths = touchedPaths(viewState.document);
    this.#focused = focusedElement(viewState.document);
  }

  /** Fills in the new elements. From here on they are filled as they are made. */
  fillNew(): void {
    const unfilled = this.#unfilled ?? [];
    this.#unfilled = undefined;
    for (const [element, source] of unfilled) this.#fill(element, source);
  }

  /** Patches `element`. `inherited` is whether the diff touched the marked node around it, which resets fields. */
  morph(element: Element, source: SourceElement, inherited: boolean): void {
    const memory = memoryOf(element);
    const previous = memory.source;
    if (previous === source && !this.#touchedPaths.has(element)) return;
    memory.source = source;
    const mark = source.attribs[MARK];
    const resets =
      this.#isJoin ||
      !previous ||
      (mark === undefined ? inherited : this.#rerendered.has(mark) || previous.attribs[MARK] !== mark);
    if (!resets) {
      if (previous === source) this.#morphTouched(element);
      else if (!isViewElement(source) && source.attribs["phx-update"] !== "ignore")
        this.children(element, source, false);
      return;
    }
    this.#register(element, source);
    const isReset = updateElement(element, source, {
      isFocused: element === this.#focused,
      isBeingSubmitted: this.triggered !== undefined && contains(this.triggered, element),
      patchChildren: () => this.children(element, source, true),
      blurred: this.viewState.blurred,
    });
    if (isReset) this.viewState.document.touched.delete(element);
  }

  /** As `morph`, but an element of another name or key is replaced. Gives the one that stands. */
  replace(element: Element, source: SourceElement, inherited: boolean): Element {
    if (element.name === source.name && keyOf(element, this.#isJoin) === sourceKey(source, this.#isJoin)) {
      this.morph(element, source, inherited);
      return element;
    }
    const { parent, next } = element;
    this.discard(element);
    return this.add(parent as ParentNode, source, next);
  }

  /** Puts a new element before `reference`, or at the end. */
  add(parent: ParentNode, source: SourceElement, reference?: ChildNode | null): Element {
    const element = createElement(source.name, {}, source.namespace);
    insert(parent, element, reference);
    return this.#fill(element, source);
  }

  discard(element: Element): void {
    remove(element);
    this.discarded.push(element);
    for (const each of withDescendants(element)) {
      const key = keyOf(each, this.#isJoin);
      if (key !== undefined) this.#spare.set(key, each);
    }
  }

  /** Whether an element with this key has been discarded, and can be put back. */
  hasSpare(key: string): boolean {
    return this.#spare.has(key);
  }

  children(parent: Element, source: SourceElement, resets: boolean, isNew = false): void {
    const patch = (): void => this.#patchChildren(parent, source, resets, isNew);
    if (this.#recursion >= MAX_RECURSION) return void this.#postponed.push(patch);
    this.#recursion++;
    patch();
    while (this.#recursion === 1 && this.#postponed.length > 0) this.#postponed.shift()?.();
    this.#recursion--;
  }

  #patchChildren(parent: Element, source: SourceElement, resets: boolean, isNew: boolean): void {
    if (source.name === "template") {
      inertCopy(source, templateContent(parent));
      if (source.attribs["data-phx-portal"] !== undefined) this.portals.push({ template: parent, source, resets });
      return;
    }
    const sources = this.#shown(parent, source);
    if (isNew) this.#notePlaces(source);
    if (ACCUMULATING.has(source.attribs["phx-update"] ?? "")) this.#accumulate(parent, sources, resets, isNew);
    else this.#replaceChildren(parent, sources, resets);
  }

  #replaceChildren(parent: Element, sources: readonly Shown[], resets: boolean): void {
    const old = parent.children;
    const pairs = pairChildren(old, sources, this.#pairing);
    const nodes = sources.map((source, index) => {
      if (source.kind === "element") return pairs[index] ?? createElement(source.name, {}, source.namespace);
      const node =
        (pairs[index] as DataNode | undefined) ?? (source.kind === "text" ? createText("") : new Comment(""));
      setData(node, source.data);
      return node as ChildNode;
    });
    if (nodes.length !== old.length || nodes.some((node, index) => node !== old[index])) {
      const kept = new Set(nodes);
      const gone = old.filter((node): node is Element => isElement(node) && !kept.has(node));
      // What a portal has put here is not this render's to take away.
      setChildren(parent, [...nodes, ...gone.filter((element) => recall(element)?.portal)]);
      for (const element of gone) if (!element.parent) this.discard(element);
    }
    sources.forEach((source, index) => {
      if (source.kind !== "element") return;
      if (pairs[index]) this.morph(nodes[index] as Element, source, resets);
      else this.#fill(nodes[index] as Element, source);
    });
  }

  /** The children of a stream, or of `phx-update="append"`, stay unless the server deletes them by name. */
  #accumulate(parent: Element, sources: readonly Shown[], resets: boolean, isNew: boolean): void {
    if (this.#isJoin) {
      // The rows of the HTTP render go, and are put back as the server names them.
      for (const row of childElements(parent).reverse()) this.discard(row);
      setChildren(parent, []);
    }
    const first = parent.attribs["phx-update"] === "prepend" ? parent.children[0] : undefined;
    let byId: Map<string | undefined, Element> | undefined;
    for (const source of sources) {
      if (source.kind !== "element" || !(source.attribs.id || isNew)) continue;
      byId ??= new Map(childElements(parent).map((child) => [keyOf(child), child]));
      const existing = source.attribs.id ? byId.get(source.attribs.id) : undefined;
      if (existing) this.replace(existing, source, resets);
      else this.add(parent, source, first);
    }
  }

  #notePlaces({ children }: SourceElement): void {
    children.forEach((child, index) => {
      if (child.kind !== "stream") return;
      const fixed = children.slice(index).filter(({ kind }) => kind === "element" || kind === "component");
      this.fixedAfter.set(child.id, fixed.length);
    });
  }

  #shown(parent: Element, { children }: SourceElement): Shown[] {
    const shown: Shown[] = [];
    for (const child of children) {
      if (!("id" in child)) shown.push(child);
      else if (child.kind === "component") shown.push(this.viewState.rendering.componentSource(child.id, parent));
      else this.viewState.streamContainers.set(child.id, parent);
    }
    return shown;
  }

  /** Below a node that the diff left alone, only a marked node that it did touch can be reset. */
  #morphTouched(element: Element): void {
    if (isViewElement(element)) return;
    const teleported = this.viewState.portals.get(element);
    for (const child of teleported ? [teleported] : childElements(element)) {
      const source = this.#touchedPaths.has(child) ? recall(child)?.source : undefined;
      if (source) this.morph(child, source, false);
    }
  }

  /** Makes an empty element what `source` says, or puts the discarded element of the same key in its place. */
  #fill(element: Element, source: SourceElement): Element {
    if (this.#unfilled && source.name !== "option" && source.name !== "optgroup") {
      this.#unfilled.push([element, source]);
      return element;
    }
    const key = sourceKey(source, this.#isJoin);
    const spare = key === undefined ? undefined : this.#spare.get(key);
    if (spare?.name === source.name && documentOf(spare) === undefined && element.parent) {
      insert(element.parent, spare, element);
      remove(element);
      this.morph(spare, source, true);
      return spare;
    }
    memoryOf(element).source = source;
    this.added.push(element);
    this.#register(element, source);
    copyAttributes(element, source);
    this.children(element, source, true, true);
    return element;
  }

  #register(element: Element, { attribs, name }: SourceElement): void {
    const cid = attribs[COMPONENT];
    if (element.attribs[COMPONENT] !== undefined && element.attribs[COMPONENT] !== cid)
      this.displacedCids.push(cidOf(element));
    if (cid !== undefined) this.viewState.components.set(Number(cid), element);
    if (name === "form" && attribs["phx-trigger-action"] !== undefined) this.triggered = element;
  }
}
