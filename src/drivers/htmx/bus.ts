import type { Element, ParentNode } from "domhandler";
import { isElement } from "../../dom/nodes.ts";
import type { Modifier } from "../../tab/keys.ts";
import type { Cancel } from "../common/scheduler.ts";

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

interface Listening {
  readonly type: string;
  readonly listener: Listener;
  /** It only takes note, and so is no answer to the event. */
  readonly observes: boolean;
}

/** The listeners that htmx has put on a page. */
export class Bus {
  readonly #listenings = new WeakMap<ParentNode, Set<Listening>>();
  readonly #types = new Set<string>();

  on(node: ParentNode, type: string, listener: Listener, observes = false): Cancel {
    const listening = { type, listener, observes };
    const listenings = this.#listenings.get(node) ?? new Set();
    this.#listenings.set(node, listenings.add(listening));
    this.#types.add(type);
    return () => void listenings.delete(listening);
  }

  /** As `on`, for a listener that only takes note. */
  observe(node: ParentNode, type: string, listener: Listener): Cancel {
    return this.on(node, type, listener, true);
  }

  /** Whether anything on the page has listened for this type of event. */
  knows(type: string): boolean {
    return this.#types.has(type);
  }

  has(node: ParentNode, type: string): boolean {
    return [...(this.#listenings.get(node) ?? [])].some((each) => each.type === type);
  }

  /** Gives the event, if anything heard it. */
  emit(target: ParentNode, type: string, init?: EventInit): DomEvent | undefined {
    if (!this.#types.has(type)) return undefined;
    const path: ParentNode[] = [];
    for (let node: ParentNode | null = target; node; node = init?.bubbles === false ? null : node.parent)
      path.push(node);
    const event = eventOf(type, target, init);
    let isHeard = false;
    for (const node of path) {
      // A swap can put a form inside another. Its events stop there.
      if (node !== target && isElement(node) && node.name === "form" && /^(submit|reset)$/.test(type)) break;
      const listenings = this.#listenings.get(node);
      if (!listenings) continue;
      for (const listening of [...listenings]) {
        if (listening.type !== type || !listenings.has(listening)) continue;
        isHeard ||= !listening.observes;
        listening.listener(event, node);
      }
      if (event.isStopped) break;
    }
    return isHeard ? event : undefined;
  }
}
