import type { Element } from "domhandler";
import { compareDocumentPosition } from "domutils";

/** Past this many changed elements, a new walk of the document is quicker than mending. */
const MAX_STALE = 64;
/** The DOM's `DOCUMENT_POSITION_PRECEDING`. */
const PRECEDING = 2;

/** Where `element` belongs among elements that are in document order. */
function placeAmong(elements: readonly Element[], element: Element): number {
  let [low, high] = [0, elements.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareDocumentPosition(elements[middle] as Element, element) & PRECEDING) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The elements of a document that pass a test. It is mended after a small change, so that one new row costs one row. */
export class Selection {
  readonly #belongs: (element: Element) => boolean;
  readonly #stale = new Set<Element>();
  #elements: readonly Element[];

  /** `belongs` says whether an element is in the document and passes the test. */
  constructor(elements: readonly Element[], belongs: (element: Element) => boolean) {
    this.#elements = elements;
    this.#belongs = belongs;
  }

  /** In document order. A later change leaves this array as it is. */
  get elements(): readonly Element[] {
    if (this.#stale.size === 0) return this.#elements;
    const elements = this.#elements.slice();
    for (const element of this.#stale) {
      const index = elements.indexOf(element);
      if (index >= 0) elements.splice(index, 1);
    }
    for (const element of this.#stale)
      if (this.#belongs(element)) elements.splice(placeAmong(elements, element), 0, element);
    this.#stale.clear();
    this.#elements = elements;
    return elements;
  }

  /** Notes that these have come, gone, moved or changed. Gives false if the selection is no longer worth mending. */
  note(elements: readonly Element[]): boolean {
    if (this.#stale.size + elements.length > MAX_STALE) return false;
    for (const element of elements) this.#stale.add(element);
    return true;
  }
}
