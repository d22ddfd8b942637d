import { type ChildNode, type Element, isComment, type ParentNode } from "domhandler";
import { createElement } from "../../dom/create.ts";
import { tagOf } from "../../dom/describe.ts";
import { insert, remove } from "../../dom/mutate.ts";
import { contentOf, isElement } from "../../dom/nodes.ts";
import { contains, descendants, parentElement, withDescendants } from "../../dom/walk.ts";
import { ElementError } from "../../errors/errors.ts";

export const idOf = (node: ChildNode): string => (isElement(node) ? (node.attribs.id ?? "") : "");

/** Whether `old` may become `wanted`: it is of the same kind, and has no other id. */
export function isAlike(old: ChildNode, wanted: ChildNode): boolean {
  if (!isElement(old) || !isElement(wanted))
    return !isElement(old) && !isElement(wanted) && isComment(old) === isComment(wanted);
  return old.name === wanted.name && (idOf(old) === "" || idOf(old) === idOf(wanted));
}

/**
 * Turns part of the page into new content while keeping the elements that it can, as Idiomorph and its kin do.
 * Which survive decides which keep their state. An id that both sides have once, on the same tag, always survives,
 * and draws its ancestors along. A subclass chooses among the rest.
 */
export abstract class Morph {
  protected readonly target: Element;
  readonly #content: ParentNode;
  /** The old elements of the surviving ids. */
  readonly #survivors = new Map<string, Element>();
  /** The surviving ids in and below each element, old and new. */
  readonly #idsIn = new Map<ChildNode, Set<string>>();

  constructor(target: Element, content: ParentNode) {
    this.target = target;
    this.#content = content;
    const [olds, news] = [withDescendants(target), descendants(content)].map(uniqueIds) as [
      Map<string, Element | undefined>,
      Map<string, Element | undefined>,
    ];
    for (const [id, wanted] of news) {
      const old = olds.get(id);
      if (!old || old.name !== wanted?.name) continue;
      this.#survivors.set(id, old);
      this.#note(id, old, parentElement(target));
      this.#note(id, wanted, isElement(content) ? content : undefined);
    }
  }

  /** The content takes the place of the target's children. Gives those that it has then. */
  inner(): ChildNode[] {
    this.children(this.target, this.#content);
    return [...this.target.children];
  }

  /** The content takes the place of the target itself. Gives the nodes that stand there then. */
  outer(): ChildNode[] {
    const { parent, prev, next } = this.target;
    if (!parent) return [];
    this.#run(parent, this.#content, this.target, next);
    const placed: ChildNode[] = [];
    for (let node = prev ? prev.next : parent.children[0]; node && node !== next; node = node.next) placed.push(node);
    return placed;
  }

  /** The old sibling, from `start` to before `end`, that becomes `wanted`. */
  protected abstract match(wanted: ChildNode, start: ChildNode, end: ChildNode | null): ChildNode | undefined;
  /** Makes a node that survives like the new one. */
  protected abstract update(old: ChildNode, wanted: ChildNode): void;
  /** What to put in for a node that has no old one. */
  protected abstract create(wanted: ChildNode): ChildNode | undefined;

  /** An old node stood before the match of `wanted`. `end` is where it would go to be kept for later. */
  protected passOver(old: ChildNode, _wanted: ChildNode, _end: ChildNode | null): void {
    this.discard(old);
  }

  protected discard(old: ChildNode): void {
    remove(old);
  }

  /** The surviving ids that a node holds. */
  protected idsIn(node: ChildNode): ReadonlySet<string> | undefined {
    const ids = this.#idsIn.get(node);
    return ids?.size ? ids : undefined;
  }

  protected sharesIds(old: ChildNode, wanted: ChildNode): boolean {
    const ids = this.idsIn(wanted);
    return ids !== undefined && [...(this.idsIn(old) ?? [])].some((id) => ids.has(id));
  }

  protected children(old: Element, wanted: ParentNode): void {
    const parent = contentOf(old);
    this.#run(parent, contentOf(wanted), parent.children[0] ?? null, null);
  }

  #note(id: string, holder: Element, beyond: Element | undefined): void {
    for (let at: Element | undefined = holder; at && at !== beyond; at = parentElement(at))
      this.#idsIn.set(at, (this.#idsIn.get(at) ?? new Set<string>()).add(id));
  }

  #run(parent: ParentNode, content: ParentNode, start: ChildNode | null, end: ChildNode | null): void {
    let cursor = start;
    for (const wanted of [...content.children]) {
      const match = cursor && cursor !== end ? this.match(wanted, cursor, end) : undefined;
      while (match && cursor && cursor !== match) {
        const passed: ChildNode = cursor;
        cursor = cursor.next;
        this.passOver(passed, wanted, end);
      }
      // What holds a survivor is built up empty, so that the survivor can move into it.
      const holder =
        isElement(wanted) && this.idsIn(wanted) ? createElement(wanted.name, undefined, wanted.namespace) : undefined;
      const old = match ?? this.#fetch(idOf(wanted)) ?? holder;
      const node = old ?? this.create(wanted);
      if (!node) continue;
      if (isElement(node) && contains(node, parent)) throw insideItself(node);
      if (node !== cursor) insert(parent, node, cursor);
      if (old) this.update(old, wanted);
      cursor = node.next;
    }
    while (cursor && cursor !== end) {
      const surplus: ChildNode = cursor;
      cursor = cursor.next;
      this.discard(surplus);
    }
  }

  /** A survivor that is elsewhere. What is around it no longer holds it. */
  #fetch(id: string): Element | undefined {
    const survivor = this.#survivors.get(id);
    for (let at = survivor && parentElement(survivor); at; at = parentElement(at)) this.#idsIn.get(at)?.delete(id);
    return survivor;
  }
}

const insideItself = (element: Element): Error =>
  new ElementError(
    `A morph would move ${tagOf(element)} inside itself, where the library throws. Answer without that element, or morph its outside.`,
  );

/** The element of each id, or undefined if several have it. */
function uniqueIds(elements: readonly Element[]): Map<string, Element | undefined> {
  const ids = new Map<string, Element | undefined>();
  for (const element of elements)
    if (idOf(element)) ids.set(idOf(element), ids.has(idOf(element)) ? undefined : element);
  return ids;
}
