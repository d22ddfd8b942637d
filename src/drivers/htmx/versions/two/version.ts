import type { Element } from "domhandler";
import { isElement } from "../../../../dom/nodes.ts";
import { closest, type Test, withDescendants } from "../../../../dom/walk.ts";
import { usesHtmx } from "../../../../scripts/libraries.ts";
import { memoized, remembering } from "../../../../support/objects.ts";
import { hostOf } from "../../../../tab/page.ts";
import { isOnPage } from "../../../common/lookup.ts";
import type { DomEvent } from "../../bus.ts";
import { hideIndicators } from "../../indicators.ts";
import { runScript } from "../../inline-script.ts";
import type { Runtime, Version } from "../../runtime.ts";
import { spelling } from "../../spelling.ts";
import { namesInReach } from "../../surroundings.ts";
import { buttonAt } from "../../triggers.ts";
import { formOf } from "../../values.ts";
import { Attributes, own } from "./attributes.ts";
import { History } from "./history.ts";
import { issue, type RequestOptions, type RequestQueue, VERBS } from "./request.ts";
import { Streams } from "./streams.ts";
import { type Handler, triggersOf, Wiring } from "./triggers.ts";

const VERB_ATTRIBUTES = VERBS.map((verb) => ({ verb, name: `hx-${verb}` }));

/** The event that an attribute such as `hx-on:click` handles. Empty for any other attribute. */
const handledBy = remembering(
  (name) => /^(?:data-)?hx-on[:-](.+)$/.exec(name)?.[1]?.replace(/^([:-]|htmx-)/, "htmx:") ?? "",
);

const withKebabCase = remembering((name): readonly string[] => [
  ...new Set([name, name.replace(/([a-z0-9])([A-Z])/g, "$1-$2").toLowerCase()]),
]);

const isSwitchedOff: Test = (element) => spelling(element, "hx-disable") !== undefined;

/** An element is wired anew when this changes, as after a morph. */
function signatureOf({ attribs }: Element): string {
  let signature = "";
  for (const name in attribs)
    if (attribs[name] && name !== "data-hx-revealed") signature += `${name}\0${attribs[name]}\0`;
  return signature;
}

const isCandidate: Test = (element) =>
  element.name === "form" || usesHtmx(element) || element.attribs.form !== undefined;

/** What is remembered of an element that has been wired up. */
interface Wired {
  readonly element: Element;
  readonly wiring: Wiring;
  /** Whether it has yet to have its `load`. */
  readonly isFirst: boolean;
  /** Undefined once it has been swapped out. */
  signature: string | undefined;
  isBoosted: boolean;
}

/** htmx 2: which elements it wires up, and what it remembers of them. */
export class HtmxTwo implements Version {
  readonly runtime: Runtime;
  readonly attributes: Attributes;
  readonly history: History;
  readonly #streams = new Streams(this);
  readonly #wired = new WeakMap<Element, Wired>();
  readonly #queues = new WeakMap<Element, RequestQueue>();
  /** Each form's button that was last clicked or focused, and has not been left. */
  readonly #buttons = new WeakMap<Element, Element>();

  constructor(runtime: Runtime) {
    this.runtime = runtime;
    this.attributes = new Attributes(runtime);
    if (this.attributes.config.includeIndicatorStyles) hideIndicators(runtime.document, this.attributes.config);
    this.history = new History(this);
    runtime.bus.on(runtime.document, "htmx:abort", ({ target }) => isElement(target) && this.queueOf(target).abort?.());
  }

  process(root: Element): void {
    const { scheduler } = this.runtime;
    const elements = withDescendants(root).filter(
      (element) => element.name === "a" || isCandidate(element) || this.#wired.has(element),
    );
    const names = namesInReach(root, elements);
    const stale = elements.filter((element) => this.#isStale(element, names));
    // Every hx-on listens before the first `load` is raised.
    const wirings = stale.map((element) => this.#begin(element));
    // What one element cannot do is no reason to leave the others dead.
    for (const wired of wirings) scheduler.attempt(() => this.#wire(wired, names));
  }

  traversed(): void {
    this.history.restore();
  }

  /** Raises one of htmx's events, under both of its spellings. Gives false if a handler cancels it. */
  raise(element: Element, name: string, given?: Record<string, unknown>): boolean {
    const { bus } = this.runtime;
    for (const type of withKebabCase(name))
      if (bus.knows(type) && bus.emit(element, type, { detail: { ...given, elt: element } })?.isPrevented) return false;
    return true;
  }

  issue(options: RequestOptions): void {
    issue(this, options);
  }

  unwire(root: Element): void {
    for (const element of withDescendants(root)) this.#forget(element);
  }

  isBoosted(element: Element): boolean {
    return this.#wired.get(element)?.isBoosted === true;
  }

  stopPolling(element: Element): void {
    const wired = this.#wired.get(element);
    if (wired) wired.wiring.isPollingOver = true;
  }

  queueOf(element: Element): RequestQueue {
    return memoized(this.#queues, element, () => ({ abort: undefined, yields: false, waiting: [] }));
  }

  lastButtonIn(form: Element): Element | undefined {
    const button = this.#buttons.get(form);
    return button && isOnPage(button, this.runtime.document) ? button : undefined;
  }

  /** Whether it has yet to be wired up, or has changed since. */
  #isStale(element: Element, names: ReadonlySet<string>): boolean {
    const signature = this.#wired.get(element)?.signature;
    if (signature !== undefined) return signature !== signatureOf(element);
    const isWanted = isCandidate(element) || (names.has("hx-boost") && this.#boostOf(element) !== undefined);
    return isWanted && !(names.has("hx-disable") && closest(element, isSwitchedOff));
  }

  #forget(element: Element): void {
    const wired = this.#wired.get(element);
    if (wired?.signature === undefined) return;
    for (const undo of wired.wiring.undo) undo();
    wired.signature = undefined;
    wired.isBoosted = false;
    this.#buttons.delete(element);
  }

  #begin(element: Element): Wired {
    const { runtime } = this;
    const wiring = new Wiring(this, element);
    const isFirst = !this.#wired.has(element);
    const wired = { element, wiring, isFirst, signature: signatureOf(element), isBoosted: false };
    this.#forget(element);
    this.#wired.set(element, wired);
    for (const name in element.attribs) {
      const type = this.attributes.config.allowEval && handledBy(name);
      const code = element.attribs[name] as string;
      if (type)
        wiring.undo.push(
          runtime.bus.on(element, type, (event) => runScript(runtime, element, code, event, `${name}="${code}"`)),
        );
    }
    return wired;
  }

  /** `names` has all of htmx's attributes that the element can have or inherit. */
  #wire(wired: Wired, names: ReadonlySet<string>): void {
    const { element, wiring, isFirst } = wired;
    const asking =
      (verb: string, path: string): Handler =>
      (trigger) =>
        issue(this, { source: element, verb, path, queue: trigger.modifiers.get("queue") });
    const verbs = VERB_ATTRIBUTES.filter(({ name }) => names.has(name) && spelling(element, name));
    const boost = verbs.length === 0 ? this.#boostOf(element) : undefined;
    const isListening = verbs.length > 0 || boost || spelling(element, "hx-trigger");
    const triggers = isListening ? triggersOf(element) : [];
    if (element.name === "form" || (element.attribs.type === "submit" && element.attribs.form !== undefined))
      this.#trackButtons(element, wiring);
    for (const { verb, name } of verbs)
      for (const trigger of triggers) wiring.add(trigger, asking(verb, own(element, name) ?? ""), isFirst);
    if (boost) {
      wired.isBoosted = true;
      for (const trigger of triggers) wiring.listen(trigger, asking(...boost), true);
    } else if (verbs.length === 0 && !spelling(element, "ws-send"))
      for (const trigger of triggers) wiring.add(trigger, () => {}, isFirst);
    if (names.has("hx-ext") && usesHtmx(element)) this.#streams.wire(element, wiring, isFirst);
  }

  /** The verb and address of a link or form that is boosted. */
  #boostOf(element: Element): [verb: string, path: string] | undefined {
    const { page } = this.runtime;
    const { href, target, method, action } = element.attribs;
    if (!/^(a|form)$/.test(element.name) || this.attributes.inherited(element, "hx-boost") !== "true") return undefined;
    if (element.name === "a") {
      const isLocal = href && !href.startsWith("#") && hostOf(page, href)?.hostname === page.url.hostname;
      return isLocal && (!target || target === "_self") ? ["get", href] : undefined;
    }
    const verb = method?.toLowerCase() || "get";
    const path = action || page.url.href;
    return verb === "dialog" ? undefined : [verb, verb === "get" ? path.replace(/\?[^#]+/, "") : path];
  }

  #trackButtons(element: Element, wiring: Wiring): void {
    const track = ({ type, target }: DomEvent): void => {
      const button = isElement(target) ? buttonAt(target) : undefined;
      const form = button && formOf(button);
      if (form && type === "focusout") this.#buttons.delete(form);
      else if (form) this.#buttons.set(form, button);
    };
    for (const type of ["click", "focusin", "focusout"])
      wiring.undo.push(this.runtime.bus.observe(element, type, track));
  }
}

export type Two = HtmxTwo;
