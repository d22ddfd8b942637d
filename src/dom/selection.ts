import type { Element, ParentNode } from "domhandler";

/** Past this many elements to take out of a long list or to put in, a new walk of the document is quicker than mending. */
const MAX_MENDED = 64;
/** A selection that nobody reads is dropped once this many elements have changed. */
const MAX_NOTED = 1000;

function depthOf(node: ParentNode): number {
  let depth = 0;
  for (let at = node.parent; at; at = at.parent) depth++;
  return depth;
}

/** Whether `one` comes before `other` in their document. A shadow tree, which is no child, comes before its host's children. */
function precedes(one: ParentNode, other: ParentNode): boolean {
  const lead = depthOf(one) - depthOf(other);
  let left = one;
  let right = other;
  for (let steps = lead; steps > 0; steps--) left = left.parent as ParentNode;
  for (let steps = lead; steps < 0; steps++) right = right.parent as ParentNode;
  if (left === right) return lead < 0;
  while (left.parent !== right.parent) {
    left = left.parent as ParentNode;
    right = right.parent as ParentNode;
  }
  const siblings: readonly unknown[] = (left.parent as ParentNode).children;
  return siblings.indexOf(left) < siblings.indexOf(right);
}

/** Where `element` belongs among elements that are in document order. */
function placeAmong(elements: readonly Element[], element: Element): number {
  let low = 0;
  let high = elements.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (precedes(elements[middle] as Element, element)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The elements of a document that pass a test. It is mended after a small change, so that one new row costs one row. */
export class Selection {
  readonly #belongs: (element: Element) => boolean;
  #noted: (readonly Element[])[] = [];
  #count = 0;
  #elements: readonly Element[];

  /** `belongs` says whether an element is in the document and passes the test. */
  constructor(elements: readonly Element[], belongs: (element: Element) => boolean) {
    this.#elements = elements;
    this.#belongs = belongs;
  }

  /** In document order; undefined if they are not worth mending. A later change leaves this array as it is. */
  get elements(): readonly Element[] | undefined {
    return this.#count === 0 ? this.#elements : this.#mend();
  }

  /** Notes that these have come, gone, moved or changed. Gives false if the selection is no longer worth keeping. */
  note(elements: readonly Element[]): boolean {
    if (elements.length > 0) this.#noted.push(elements);
    this.#count += elements.length;
    return this.#count <= MAX_NOTED;
  }

  #mend(): readonly Element[] | undefined {
    if (this.#count > MAX_MENDED && this.#elements.length > MAX_MENDED) return undefined;
    const elements = this.#elements.slice();
    const arrived = new Set<Element>();
    for (const changed of this.#noted) {
      for (const element of changed) {
        const index = elements.indexOf(element);
        if (index >= 0) elements.splice(index, 1);
        if (this.#belongs(element)) arrived.add(element);
      }
    }
    if (arrived.size > MAX_MENDED) return undefined;
    for (const element of arrived) elements.splice(placeAmong(elements, element), 0, element);
    this.#noted = [];
    this.#count = 0;
    this.#elements = elements;
    return elements;
  }
}
