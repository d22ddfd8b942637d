import type { Element, ParentNode } from "domhandler";
import { isElement } from "../../dom/nodes.ts";
import type { Modifier } from "../../tab/keys.ts";
import type { Cancel } from "../common/errands.ts";

export interface EventInit {
  /** Default: true. */
  readonly bubbles?: boolean;
  readonly key?: string | undefined;
  readonly modifiers?: readonly Modifier[] | undefined;
  readonly submitter?: Element | undefined;
  readonly detail?: Readonly<Record<string, unknown>>;
}

/** A DOM event, as far as attributes can listen to one. The document stands for the window too. */
export interface DomEvent extends Omit<EventInit, "bubbles"> {
  readonly type: string;
  readonly target: ParentNode;
  isPrevented: boolean;
  isStopped: boolean;
  /** The elements whose triggers have taken it. */
  readonly takenBy: Set<Element>;
}

/** `current` is the node that it listens on. */
export type Listener = (event: DomEvent, current: ParentNode) => void;

export const eventOf = (type: string, target: ParentNode, init?: EventInit): DomEvent => ({
  key: init?.key,
  modifiers: init?.modifiers,
  submitter: init?.submitter,
  detail: init?.detail,
  type,
  target,
  isPrevented: false,
  isStopped: false,
  takenBy: new Set(),
});

/** The listeners that htmx has put on a page. */
export class Bus {
  readonly #listeners = new Map<string, WeakMap<ParentNode, Set<Listener>>>();
  readonly #observers = new WeakSet<Listener>();

  on(node: ParentNode, type: string, listener: Listener): Cancel {
    const byNode = this.#listeners.get(type) ?? new WeakMap<ParentNode, Set<Listener>>();
    const listeners = byNode.get(node) ?? new Set();
    this.#listeners.set(type, byNode.set(node, listeners.add(listener)));
    return () => void listeners.delete(listener);
  }

  /** As `on`, for a listener that only takes note, and so is no answer to the event. */
  observe(node: ParentNode, type: string, listener: Listener): Cancel {
    this.#observers.add(listener);
    return this.on(node, type, listener);
  }

  /** Whether anything on the page listens for this type of event. */
  knows(type: string): boolean {
    return this.#listeners.has(type);
  }

  has(node: ParentNode, type: string): boolean {
    return Boolean(this.#listeners.get(type)?.get(node)?.size);
  }

  /** Gives the event, if anything heard it. */
  emit(target: ParentNode, type: string, init?: EventInit): DomEvent | undefined {
    const byNode = this.#listeners.get(type);
    if (!byNode) return undefined;
    const path: ParentNode[] = [];
    for (let node: ParentNode | null = target; node; node = init?.bubbles === false ? null : node.parent)
      path.push(node);
    const event = eventOf(type, target, init);
    let isHeard = false;
    for (const node of path) {
      // A swap can put a form inside another. Its events stop there.
      if (node !== target && isElement(node) && node.name === "form" && /^(submit|reset)$/.test(type)) break;
      const listeners = byNode.get(node);
      for (const listener of listeners ? [...listeners] : []) {
        isHeard ||= !this.#observers.has(listener);
        if (listeners?.has(listener)) listener(event, node);
      }
      if (event.isStopped) break;
    }
    return isHeard ? event : undefined;
  }
}
