import type { Element } from "domhandler";
import { documentOf } from "../../dom/nodes.ts";

interface Delayed {
  readonly due: number;
  readonly act: () => void;
}

/** Holds back what an element's events set off. Of several that are held in the same way, only the last runs. */
export class Debouncer {
  readonly #untilBlur = new WeakMap<Element, () => void>();
  readonly #delayed = new Map<Element, Delayed>();
  /** Delays take no real time: this clock moves only as they run out. */
  #time = 0;

  /** Whether a delay has yet to run out. */
  get isBusy(): boolean {
    return this.#delayed.size > 0;
  }

  untilBlur(element: Element, act: () => void): void {
    this.#untilBlur.set(element, act);
  }

  /** Runs what waited for the focus to leave `element`. Gives whether anything did. */
  blurred(element: Element): boolean {
    const act = this.#untilBlur.get(element);
    this.#untilBlur.delete(element);
    if (documentOf(element)) act?.();
    return act !== undefined;
  }

  after(milliseconds: number, element: Element, act: () => void): void {
    this.#delayed.delete(element);
    this.#delayed.set(element, { due: this.#time + milliseconds, act });
  }

  /** Lets the delay run out that is due first. Gives false if none is left. */
  runNext(): boolean {
    const [next] = [...this.#delayed].sort(([, one], [, other]) => one.due - other.due);
    if (!next) return false;
    const [element, { due, act }] = next;
    this.#delayed.delete(element);
    this.#time = due;
    if (documentOf(element)) act();
    return true;
  }
}
