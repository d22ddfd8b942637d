import type { Element } from "domhandler";
import { childElements, closest } from "../../../../dom/walk.ts";
import { openEventSource, type ServerSentEvent } from "../../../common/event-source.ts";
import { isOnPage, urlOf } from "../../../common/lookup.ts";
import { PageSocket } from "../../../common/page-socket.ts";
import { missingTarget, passesValidation } from "../../requests.ts";
import { spelling } from "../../spelling.ts";
import { byName } from "../../values.ts";
import { own } from "./attributes.ts";
import { headersOf, targetOf, valsOf } from "./request.ts";
import { parseAnswer, Swap, swap, swapSpecOf } from "./swap.ts";
import { triggersOf, type Wiring } from "./triggers.ts";
import { gather } from "./values.ts";
import type { Two } from "./version.ts";

/** The codes after which the WebSocket extension connects again. */
const TEMPORARY_CLOSES = new Set([1006, 1011, 1012, 1013]);

/** The extensions `sse` and `ws` of htmx 2. */
export class Streams {
  readonly #two: Two;
  readonly #sources = new WeakMap<Element, Set<(event: ServerSentEvent) => void>>();
  readonly #sockets = new WeakMap<Element, PageSocket>();

  constructor(two: Two) {
    this.#two = two;
  }

  wire(element: Element, wiring: Wiring, isFirst: boolean): void {
    const extensions = this.#two.attributes.extensions(element);
    if (extensions.has("sse")) {
      this.#connectSource(element, wiring);
      this.#listenToSource(element, wiring);
    }
    if (!extensions.has("ws")) return;
    this.#connectSocket(element, wiring);
    if (spelling(element, "ws-send"))
      for (const trigger of triggersOf(element)) wiring.add(trigger, () => this.#send(element), isFirst);
  }

  #connectSource(element: Element, wiring: Wiring): void {
    const { runtime } = this.#two;
    const address = own(element, "sse-connect");
    if (!address) return;
    const listeners = new Set<(event: ServerSentEvent) => void>();
    const stream = openEventSource(runtime, runtime.scheduler, urlOf(runtime.page, address), (event) => {
      if (!isOnPage(element, runtime.document)) return stream.close();
      for (const listener of [...listeners]) listener(event);
      if (event.event === own(element, "sse-close")) stream.close();
    });
    this.#sources.set(element, listeners);
    wiring.undo.push(() => stream.close());
  }

  #listenToSource(element: Element, wiring: Wiring): void {
    const two = this.#two;
    const owner = closest(element, (each) => this.#sources.has(each));
    const listeners = owner && this.#sources.get(owner);
    const swapped =
      own(element, "sse-swap")
        ?.split(",")
        .map((name) => name.trim()) ?? [];
    const triggers = triggersOf(element).map(({ event }) => event);
    const listener = ({ event, data }: ServerSentEvent): void => {
      if (!isOnPage(element, two.runtime.document)) return;
      if (swapped.includes(event)) {
        const target = targetOf(two, element);
        if (!target)
          throw missingTarget(
            element,
            "its hx-target",
            two.attributes.inherited(element, "hx-target") ?? "",
            `the event "${event}"`,
          );
        swap(two, target, data, swapSpecOf(two, element), { source: element });
      }
      if (triggers.includes(`sse:${event}`)) two.raise(element, `sse:${event}`);
      if (swapped.includes(event) || triggers.includes(`sse:${event}`)) two.raise(element, "htmx:sseMessage");
    };
    listeners?.add(listener);
    wiring.undo.push(() => listeners?.delete(listener));
  }

  #connectSocket(element: Element, wiring: Wiring): void {
    const two = this.#two;
    const { runtime } = two;
    const address = own(element, "ws-connect");
    if (!address) return;
    const socket = new PageSocket(runtime, runtime.scheduler, urlOf(runtime.page, address), {
      onOpen: () => two.raise(element, "htmx:wsOpen"),
      onMessage(data) {
        // All that a message holds is out of band.
        const swapping = new Swap(two, element);
        for (const child of childElements(parseAnswer(two, data).content))
          swapping.outOfBand(own(child, "hx-swap-oob") ?? "true", child);
        swapping.settle();
        two.raise(element, "htmx:wsAfterMessage");
      },
      onClose: (code) => TEMPORARY_CLOSES.has(code),
    });
    this.#sockets.set(element, socket);
    wiring.undo.push(() => socket.close());
  }

  #send(element: Element): void {
    const two = this.#two;
    const owner = closest(element, (each) => this.#sockets.has(each));
    if (!owner) throw missingTarget(element, "the search for", "closest [ws-connect]", "its message");
    const { entries, checked } = gather(two.attributes, element, "post", two.lastButtonIn(element));
    if (!two.raise(element, "htmx:wsConfigSend") || !passesValidation(two.runtime, element, checked)) return;
    const HEADERS = headersOf(two, element, targetOf(two, element));
    this.#sockets.get(owner)?.send(JSON.stringify({ ...byName(entries), ...valsOf(two, element), HEADERS }));
    two.raise(element, "htmx:wsAfterSend");
  }
}
