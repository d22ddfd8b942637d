import type { Element } from "domhandler";
import { hasAttribute, keyword } from "../../../../dom/nodes.ts";
import { closest, withDescendants } from "../../../../dom/walk.ts";
import { withoutFragment } from "../../../../net/urls.ts";
import { HTMX_EXTENSIONS, htmxName, usesHtmx } from "../../../../scripts/libraries.ts";
import { memoized } from "../../../../support/objects.ts";
import { hostOf } from "../../../../tab/page.ts";
import { isOnPage, partOf } from "../../../common/lookup.ts";
import { hideIndicators } from "../../indicators.ts";
import { refuseScript, runScript } from "../../inline-script.ts";
import { isHtmxEntry, leave } from "../../location.ts";
import type { Runtime, Version } from "../../runtime.ts";
import { having, spelling } from "../../spelling.ts";
import { namesInReach } from "../../surroundings.ts";
import { defaultTrigger } from "../../triggers.ts";
import { Attributes } from "./attributes.ts";
import { issue, type RequestQueue } from "./request.ts";
import { type RequestOptions, requestOptionsOf, VERBS } from "./request-options.ts";
import { Streams } from "./streams.ts";
import { Wiring } from "./triggers.ts";

const ASKING = new Set(["action", ...VERBS].map((name) => `hx-${name}`));

const asks = ({ attribs }: Element): boolean => Object.keys(attribs).some((name) => ASKING.has(htmxName(name)));

/** htmx 4: which elements it wires up, and what it remembers of them. */
export class HtmxFour implements Version {
  readonly runtime: Runtime;
  readonly attributes: Attributes;
  readonly streams = new Streams(this);
  readonly #wirings = new WeakMap<Element, Wiring>();
  readonly #wired = new WeakSet<Element>();
  /** The `hx-boost` of each link and form that is boosted. */
  readonly #boosts = new WeakMap<Element, string>();
  readonly #queues = new WeakMap<Element, RequestQueue>();

  constructor(runtime: Runtime) {
    this.runtime = runtime;
    this.attributes = new Attributes(runtime);
    if (this.attributes.config.includeIndicatorCSS) hideIndicators(runtime.document, this.attributes.config);
  }

  process(root: Element): void {
    const { document, scheduler, library } = this.runtime;
    if (!isOnPage(root, document)) return;
    const candidates = withDescendants(root).filter(
      (element) => element.name === "a" || element.name === "form" || usesHtmx(element),
    );
    const names = namesInReach(root, candidates);
    const isIgnored = (element: Element): boolean =>
      names.has("hx-ignore") && closest(element, (each) => spelling(each, "hx-ignore") !== undefined) !== undefined;
    const fresh = candidates.filter((element) => !this.#wired.has(element) && !isIgnored(element));
    for (const element of fresh) this.#wired.add(element);
    // What one element cannot do is no reason to leave the others dead.
    const each = (wire: (element: Element) => unknown): void => {
      for (const element of fresh) scheduler.attempt(() => wire(element));
    };
    if ([...names].some((name) => name.startsWith("hx-on"))) each((element) => this.#addHandlers(element));
    each((element) => asks(element) && this.#addTriggers(element));
    if (this.attributes.isAmong(names, "hx-boost"))
      each((element) => !asks(element) && this.#boost(element) && this.#addTriggers(element));
    if (library.extensions.size > 0)
      each((element) => usesHtmx(element) && this.streams.wire(element, this.wiringOf(element)));
  }

  /** htmx 4 keeps no markup: it asks for the page again. */
  traversed(previousUrl: URL): void {
    const { runtime } = this;
    const { history } = this.attributes.config;
    const { url } = runtime.page;
    const isHashChange = previousUrl.href !== url.href && withoutFragment(previousUrl) === withoutFragment(url);
    if (!history || isHashChange || !isHtmxEntry(runtime)) return;
    if (history === "reload") return void leave(runtime);
    const body = partOf(runtime.document, "body");
    const [root] = having(runtime.document, "hx-history-elt");
    const place = {
      target: root ?? body,
      swap: "outerSync",
      select: root && "[hx-history-elt], [data-hx-history-elt]",
    };
    issue(this, {
      ...requestOptionsOf(this, body),
      ...place,
      method: "GET",
      action: url.pathname + url.search,
      headers: { "HX-History-Restore-Request": "true" },
    });
  }

  /** Raises an event at an element or, if that has gone, at the document. Gives false if a handler cancels it. */
  emit(element: Element | undefined, type: string, detail: Record<string, unknown> = {}): boolean {
    const { bus, document } = this.runtime;
    return !bus.emit(element && isOnPage(element, document) ? element : document, type, { detail })?.isPrevented;
  }

  /** As `emit`, for one of htmx's own events, such as `after:swap`. */
  raise(element: Element | undefined, name: string, detail?: Record<string, unknown>): boolean {
    return this.emit(element, this.attributes.spelled(`htmx:${name}`), detail);
  }

  issue(options: RequestOptions): void {
    issue(this, options);
  }

  unwire(root: Element): void {
    for (const element of withDescendants(root)) {
      const undo = this.#wirings.get(element)?.undo ?? [];
      this.#wirings.delete(element);
      this.#wired.delete(element);
      for (const each of undo) each();
    }
  }

  wiringOf(element: Element): Wiring {
    return memoized(this.#wirings, element, () => new Wiring(this.runtime, element));
  }

  boostOf(element: Element): string | undefined {
    return this.#boosts.get(element);
  }

  queueOf(element: Element): RequestQueue {
    return memoized(this.#queues, element, () => ({ waiting: [] }));
  }

  /** Fails the step if an extension that is not simulated is loaded: in htmx 4 each has a say in every request. */
  checkExtensions(element: Element): void {
    for (const name of this.runtime.library.extensions)
      if (!HTMX_EXTENSIONS[4].has(name)) refuseScript(this.runtime, element, `the extension "hx-${name}"`);
  }

  #addHandlers(element: Element): void {
    const { metaCharacter } = this.attributes.config;
    for (const [name, value] of Object.entries(element.attribs)) {
      const rest = /^(?:data-)?hx-on(.*)$/.exec(name)?.[1];
      if (rest === undefined || (rest && !rest.startsWith(metaCharacter))) continue;
      // Without an event in its name, it holds pairs such as `click -> this.reset()`.
      const type = rest.slice(1).startsWith(metaCharacter) ? `htmx${rest.slice(1)}` : rest.slice(1);
      const pairs = rest ? [[type, value]] : value.split(/;(?=[^;]*->)/).map((pair) => pair.split(/->(.*)/s));
      for (const [trigger = "", code = ""] of pairs)
        this.wiringOf(element).add(trigger, (event) =>
          runScript(this.runtime, element, code, event, `${name}="${value}"`),
        );
    }
  }

  #addTriggers(element: Element): void {
    const wiring = this.wiringOf(element);
    wiring.undo.push(this.runtime.bus.on(element, "htmx:abort", () => this.queueOf(element).running?.abort?.()));
    wiring.add(this.attributes.value(element, "hx-trigger", false) || defaultTrigger(element), ({ submitter }) =>
      issue(this, requestOptionsOf(this, element, submitter)),
    );
  }

  /** Gives whether it is a link or form that is boosted. */
  #boost(element: Element): boolean {
    const { page } = this.runtime;
    const { href = "", target, action = "" } = element.attribs;
    const boost = /^(a|form)$/.test(element.name) ? this.attributes.value(element, "hx-boost") : undefined;
    if (!boost || boost === "false" || hostOf(page, element.name === "a" ? href : action)?.origin !== page.url.origin)
      return false;
    const isPlain =
      element.name === "a"
        ? (!target || target === "_self") && !hasAttribute(element, "download") && !href.startsWith("#")
        : keyword(element, "method") !== "dialog";
    if (isPlain) this.#boosts.set(element, boost);
    return isPlain;
  }
}

export type Four = HtmxFour;
