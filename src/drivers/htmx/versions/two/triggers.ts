import type { Element, ParentNode } from "domhandler";
import { setAttribute } from "../../../../dom/mutate.ts";
import { isElement } from "../../../../dom/nodes.ts";
import { remembering } from "../../../../support/objects.ts";
import { isOnPage, matching } from "../../../common/lookup.ts";
import type { Cancel } from "../../../common/scheduler.ts";
import { type DomEvent, eventOf } from "../../bus.ts";
import { runScript } from "../../inline-script.ts";
import { findAll, splitList } from "../../selectors.ts";
import { spelling } from "../../spelling.ts";
import { addressOf, defaultTrigger, millisecondsOf, replacesDefault } from "../../triggers.ts";
import { hasChanged, valueProperty } from "../../values.ts";
import { own } from "./attributes.ts";
import type { Two } from "./version.ts";

export interface Trigger {
  readonly event: string;
  readonly filter: string | undefined;
  /** The interval of a poll. */
  readonly every: number;
  /** One without a value has `""`. */
  readonly modifiers: ReadonlyMap<string, string>;
}

export type Handler = (trigger: Trigger, event?: DomEvent) => void;

const TRIGGER = /^\s*(?:every\s+([^\s[]+)\s*|([^\s[]+))(?:\[((?:[^[\]]|\[[^\]]*\])*)\])?(.*)$/s;
const SELECTOR = String.raw`\([^)]*\)|\{[^}]*\}|\S+`;
const MODIFIER = new RegExp(String.raw`(\w+)(?::((?<=from:)(?:closest|find|next|previous) )?(${SELECTOR}))?`, "g");

const parseTriggers = remembering((list): readonly Trigger[] =>
  splitList(list)
    .filter((text) => text.trim())
    .map((text) => {
      const [, every, event = "every", filter, rest = ""] = TRIGGER.exec(text) ?? [];
      const modifiers = [...rest.matchAll(MODIFIER)].map(([, name = "", word = "", value = ""]): [string, string] => [
        name,
        word + value.replace(/^[({]\s*|\s*[)}]$/g, (bracket) => (/^[({]/.test(value) ? "" : bracket)),
      ]);
      return { event, filter, every: every ? millisecondsOf(every) : 0, modifiers: new Map(modifiers) };
    }),
);

export function triggersOf(element: Element): readonly Trigger[] {
  const written = parseTriggers(own(element, "hx-trigger") ?? "");
  return written.length > 0 ? written : parseTriggers(defaultTrigger(element));
}

/** The triggers of one element. They share their `once`, their delay and their throttle. */
export class Wiring {
  /** Undone when the element is swapped out, or wired anew. */
  readonly undo: Cancel[] = [];
  /** The server has answered a poll with 286. */
  isPollingOver = false;
  readonly #two: Two;
  readonly #element: Element;
  #hasFiredOnce = false;
  #hasLoaded = false;
  #isThrottled = false;
  #cancelDelay: Cancel | undefined;

  constructor(two: Two, element: Element) {
    this.#two = two;
    this.#element = element;
  }

  /** `isFirst` is whether the element has never been wired, and so has yet to `load`. */
  add(trigger: Trigger, handler: Handler, isFirst: boolean): void {
    const { scheduler } = this.#two.runtime;
    const element = this.#element;
    const { event, every } = trigger;
    if (event === "load" && isFirst) {
      const load = (): void => {
        if (this.#hasLoaded) return;
        this.#hasLoaded = true;
        handler(trigger);
      };
      const delay = millisecondsOf(trigger.modifiers.get("delay"));
      if (!this.#passes(trigger, eventOf(event, element))) return;
      if (delay > 0) scheduler.afterLoad(delay, addressOf(element), load);
      else load();
    } else if (every > 0) {
      const stop = scheduler.every(every, element, () => {
        if (this.isPollingOver) stop();
        else if (this.#passes(trigger, eventOf("hx:poll:trigger", element))) handler(trigger);
      });
      this.undo.push(stop);
    } else this.listen(trigger, handler, false);
    if (event === "intersect") this.undo.push(scheduler.watch(element, () => this.#two.raise(element, event)));
    // A hidden element's empty box is at the top of the window, so it counts as in view too.
    if (event === "revealed" && !spelling(element, "data-hx-revealed")) {
      const reveal = (): void => {
        setAttribute(element, "data-hx-revealed", "true");
        this.#two.raise(element, event);
      };
      this.undo.push(scheduler.onceScrolledTo(reveal));
    }
  }

  /** With `alwaysCancels`, as for a boosted link, the browser never does what it would for the event. */
  listen(trigger: Trigger, handler: Handler, alwaysCancels: boolean): void {
    const { runtime } = this.#two;
    const element = this.#element;
    const { modifiers } = trigger;
    const from = modifiers.get("from");
    const sources = from ? findAll(runtime, element, from) : [element];
    const lastValues =
      modifiers.has("changed") && new WeakMap(sources.map((source) => [source, valueProperty(source)]));
    const hear = (event: DomEvent, current: ParentNode): void => {
      if (!isOnPage(element, runtime.document)) return;
      if (alwaysCancels || replacesDefault(event, current)) event.isPrevented = true;
      if (!this.#passes(trigger, event) || event.takenBy.has(element)) return;
      event.takenBy.add(element);
      if (modifiers.has("consume")) event.isStopped = true;
      const wanted = modifiers.get("target");
      if (wanted && !(isElement(event.target) && matching(wanted)(event.target))) return;
      if (modifiers.has("once") && this.#hasFiredOnce) return;
      this.#hasFiredOnce ||= modifiers.has("once");
      if (!lastValues || hasChanged(lastValues, event.target)) this.#pace(trigger, () => handler(trigger, event));
    };
    for (const source of sources) this.undo.push(runtime.bus.on(source, trigger.event, hear));
  }

  #passes({ filter }: Trigger, event: DomEvent): boolean {
    if (!filter?.trim() || !this.#two.attributes.config.allowEval) return true;
    return runScript(this.#two.runtime, this.#element, filter, event, `the trigger filter [${filter}]`) === true;
  }

  #pace({ modifiers }: Trigger, fire: () => void): void {
    const { scheduler } = this.#two.runtime;
    const [delay, throttle] = [millisecondsOf(modifiers.get("delay")), millisecondsOf(modifiers.get("throttle"))];
    this.#cancelDelay?.();
    if (this.#isThrottled) return;
    if (throttle > 0) {
      this.#isThrottled = true;
      scheduler.after(throttle, () => {
        this.#isThrottled = false;
      });
    }
    if (delay > 0 && throttle <= 0) this.#cancelDelay = scheduler.after(delay, fire);
    else fire();
  }
}
