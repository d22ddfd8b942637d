import type { Element, ParentNode } from "domhandler";
import { isElement } from "../../../../dom/nodes.ts";
import { contains } from "../../../../dom/walk.ts";
import { isCheckable } from "../../../../forms/controls.ts";
import { remembering } from "../../../../support/objects.ts";
import { matching } from "../../../common/lookup.ts";
import type { Cancel } from "../../../common/scheduler.ts";
import { type DomEvent, eventOf } from "../../bus.ts";
import { runScript } from "../../inline-script.ts";
import type { Runtime } from "../../runtime.ts";
import { splitList } from "../../selectors.ts";
import { addressOf, millisecondsOf, replacesDefault } from "../../triggers.ts";
import { hasChanged, type LastValues } from "../../values.ts";
import { type Options, parseOptions } from "./attributes.ts";
import { findAll } from "./selectors.ts";

export type Handler = (event: DomEvent) => void;

const TRIGGER = /^\s*(?:every\s+([^\s[]+)\s*|([^\s[]+))(?:\[([^\]]*)\])?(.*)$/s;

interface Trigger {
  readonly name: string;
  readonly filter: string | undefined;
  readonly options: Options;
}

const parseTriggers = remembering((list): readonly Trigger[] =>
  splitList(list).flatMap((text) => {
    const [, every, name, filter, rest] = TRIGGER.exec(text) ?? [];
    return every || name ? { name: name ?? "every", filter, options: { ...parseOptions(rest?.trim()), every } } : [];
  }),
);

/** The triggers of one element. An event that passes one of them calls off what the others have put off. */
export class Wiring {
  /** Undone when the element is swapped out, or wired anew. */
  readonly undo: Cancel[] = [() => this.#callOff()];
  readonly #runtime: Runtime;
  readonly #element: Element;
  readonly #putOff = new Set<Cancel>();
  #lastValues: LastValues | undefined;

  constructor(runtime: Runtime, element: Element) {
    this.#runtime = runtime;
    this.#element = element;
  }

  add(triggers: string, handler: Handler): void {
    for (const trigger of parseTriggers(triggers)) this.#addOne(trigger, handler);
  }

  #addOne({ name, filter, options }: Trigger, handler: Handler): void {
    const runtime = this.#runtime;
    const { bus, scheduler, document } = runtime;
    const element = this.#element;
    const { from, target } = options;
    const listeners: Cancel[] = [];
    const paced = this.#pace(options, (event) => {
      if (options.halt || options.prevent) event.isPrevented = true;
      if (options.halt || options.stop || options.consume) event.isStopped = true;
      if (options.changed && !this.#hasChanged(event.target)) return;
      if (options.once) for (const stop of listeners) stop();
      handler(event);
    });
    const hear = (event: DomEvent, current: ParentNode): void => {
      if (replacesDefault(event, current)) event.isPrevented = true;
      if ((from === "self" && event.target !== element) || (from === "outside" && contains(element, event.target)))
        return;
      if (target && !(isElement(event.target) && matching(String(target))(event.target))) return;
      if (filter && !runScript(runtime, element, filter, event, `the trigger filter [${filter}]`)) return;
      if (name !== "every") this.#callOff();
      paced(event);
    };
    // Such an event has no target.
    if (name === "load") return void hear(eventOf(name, document), document);

    const sources =
      from === "outside"
        ? [document]
        : from && from !== "self"
          ? findAll(runtime, element, String(from), [element])
          : [element];
    const isSight = name === "intersect" || name === "revealed";
    for (const source of isSight ? sources.filter(isElement) : []) {
      const stop = scheduler.watch(source, () => {
        if (name === "revealed") stop();
        bus.emit(source, "intersect", { bubbles: false });
      });
      this.undo.push(stop);
    }
    if (name === "every")
      this.undo.push(
        scheduler.every(millisecondsOf(options.every), element, () => bus.emit(element, name, { bubbles: false })),
      );
    listeners.push(...sources.map((source) => bus.on(source, isSight ? "intersect" : name, hear)));
    this.undo.push(...listeners);
  }

  #hasChanged(node: ParentNode): boolean {
    if (isElement(node) && isCheckable(node)) return true;
    this.#lastValues ??= new WeakMap();
    return hasChanged(this.#lastValues, node);
  }

  /** A throttle lets the first event through at once, and the last when its time is up. */
  #pace({ delay, throttle }: Options, fire: Handler): Handler {
    const { scheduler } = this.#runtime;
    if (delay)
      return (event) => {
        const [milliseconds, act] = [millisecondsOf(delay), (): void => fire(event)];
        this.#putOff.add(
          event.type === "load"
            ? scheduler.afterLoad(milliseconds, addressOf(this.#element), act)
            : scheduler.after(milliseconds, act),
        );
      };
    if (!throttle) return fire;
    let isThrottled = false;
    let last: DomEvent | undefined;
    const throttled: Handler = (event) => {
      if (isThrottled) {
        last = event;
        this.#putOff.add(() => {
          last = undefined;
        });
        return;
      }
      isThrottled = true;
      last = undefined;
      this.undo.push(
        scheduler.after(millisecondsOf(throttle), () => {
          isThrottled = false;
          if (last) throttled(last);
        }),
      );
      fire(event);
    };
    return throttled;
  }

  #callOff(): void {
    for (const cancel of this.#putOff) cancel();
    this.#putOff.clear();
  }
}
