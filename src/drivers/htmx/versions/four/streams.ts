import type { Element } from "domhandler";
import { closest } from "../../../../dom/walk.ts";
import type { OpenBody, PageResponse } from "../../../../net/messages.ts";
import { parseJson } from "../../../../support/objects.ts";
import { EventStream } from "../../../common/event-source.ts";
import { isOnPage, urlOf } from "../../../common/lookup.ts";
import { PageSocket } from "../../../common/page-socket.ts";
import { requestLine } from "../../../common/responses.ts";
import { missingTarget } from "../../requests.ts";
import { defaultTrigger, millisecondsOf } from "../../triggers.ts";
import { byName, formOf } from "../../values.ts";
import { type Options, parseOptions } from "./attributes.ts";
import { type Plan, type RequestOptions, requestOptionsOf } from "./request-options.ts";
import { swap } from "./swap.ts";
import type { Wiring } from "./triggers.ts";
import { gather } from "./values.ts";
import type { Four } from "./version.ts";

/** The codes after which the WebSocket extension connects again. */
const TEMPORARY_CLOSES = new Set([1001, 1005, 1006, 1011, 1012, 1013, 1014]);

const SSE_DEFAULTS = { reconnectDelay: 500, reconnectMaxDelay: 60_000, reconnectMaxAttempts: Infinity };

/** A message that holds only what is out of band leaves the target as it is. */
const unlessEmpty = (style: string): string => (style.includes("swapEmpty") ? style : `${style} swapEmpty:false`);

/** A message is markup, or JSON that holds markup and says where it goes. */
function unpack(
  data: string,
): { content?: unknown; payload?: unknown } & Partial<Pick<Plan, "swap" | "target" | "select">> {
  return Object(parseJson(data, { content: data }));
}

/** The extensions `hx-sse` and `hx-ws` of htmx 4. */
export class Streams {
  readonly #four: Four;
  readonly #streaming = new WeakSet<Element>();
  readonly #sockets = new WeakMap<Element, PageSocket>();

  constructor(four: Four) {
    this.#four = four;
  }

  wire(element: Element, wiring: Wiring): void {
    const four = this.#four;
    const trigger = four.attributes.value(element, "hx-trigger");
    const [source, socket] = [this.#value(element, "sse", "connect"), this.#value(element, "ws", "connect")];
    if (source)
      wiring.add(
        trigger || "load",
        () =>
          this.#streaming.has(element) ||
          four.issue({ ...requestOptionsOf(four, element), method: "GET", action: source, isStanding: true }),
      );
    if (socket)
      wiring.add(trigger || "load", () => this.#sockets.has(element) || this.#connect(element, socket, wiring));
    if (this.#value(element, "ws", "send") !== undefined)
      wiring.add(trigger || defaultTrigger(element), ({ submitter }) => this.#send(element, submitter));
  }

  /** Any answer may be an event stream. Its unnamed messages are swapped in, and the named ones raised as events. */
  read(options: RequestOptions, response: PageResponse, open: OpenBody, release: () => void): void {
    const four = this.#four;
    const { runtime } = four;
    const { source } = options;
    const isStanding = this.#value(source, "sse", "connect") !== undefined;
    const config = {
      ...SSE_DEFAULTS,
      reconnect: isStanding,
      releaseOn: isStanding ? "immediate" : "end",
      ...four.attributes.config.sse,
      ...(parseOptions(four.attributes.value(source, "hx-config")).sse as Options),
    };
    let isReleased = false;
    const end = (): void => {
      if (!isReleased) release();
      isReleased = true;
    };
    const close = (): void => {
      stream.close();
      this.#streaming.delete(source);
      end();
    };
    const stream = new EventStream(runtime, runtime.scheduler, response.request, {
      idEncoding: "latin1",
      delayBefore(attempt) {
        if (!config.reconnect || attempt > config.reconnectMaxAttempts || !isOnPage(source, runtime.document))
          return undefined;
        return Math.min(
          millisecondsOf(config.reconnectDelay) * 2 ** (attempt - 1),
          millisecondsOf(config.reconnectMaxDelay),
        );
      },
      onEnd: close,
      onEvent: ({ event, data, retry }) => {
        if (!isOnPage(source, runtime.document)) return close();
        if (!event && data === undefined) return;
        config.reconnectDelay = retry ?? config.reconnectDelay;
        if (event === "hx:release") end();
        if (event) four.emit(source, event, { data: data ?? "" });
        else swap(four, { ...options, swap: unlessEmpty(options.swap) }, data ?? "", { about: requestLine(response) });
        if (!event && config.releaseOn === "first") end();
        four.raise(source, "sse:after:message");
        if (event && event === this.#value(source, "sse", "close")) close();
      },
    });
    this.#streaming.add(source);
    four.wiringOf(source).undo.push(close);
    if (config.releaseOn === "immediate") end();
    stream.read(open);
  }

  /** An extension's attribute, also in the spelling of htmx 2. */
  #value(element: Element, extension: string, name: string): string | undefined {
    const { attributes, runtime } = this.#four;
    if (!runtime.library.extensions.has(extension)) return undefined;
    return attributes.value(element, `hx-${extension}:${name}`) ?? element.attribs[`${extension}-${name}`];
  }

  #connect(element: Element, address: string, wiring: Wiring): void {
    const four = this.#four;
    const { attributes, runtime } = four;
    const value = (name: string): string | undefined => attributes.value(element, `hx-${name}`);
    const socket = new PageSocket(runtime, runtime.scheduler, urlOf(runtime.page, address), {
      onOpen: () => four.raise(element, "ws:after:connection"),
      onMessage(data) {
        const {
          content,
          payload,
          target = value("target"),
          swap: style = value("swap"),
          select = value("select"),
        } = unpack(data);
        const plan = {
          source: element,
          target: target || element,
          swap: unlessEmpty(style || attributes.config.defaultSwap),
          select,
          selectOOB: value("select-oob"),
        };
        if ((content ?? payload) !== undefined)
          swap(four, plan, String(content ?? payload), { about: `a message from ${address}` });
        four.raise(element, "ws:after:message:incoming");
      },
      onClose: (code) => TEMPORARY_CLOSES.has(code),
    });
    this.#sockets.set(element, socket);
    wiring.undo.push(() => {
      this.#sockets.delete(element);
      socket.close();
    });
  }

  #send(element: Element, submitter: Element | undefined): void {
    const four = this.#four;
    const owner = closest(element, (each) => this.#sockets.has(each));
    if (!owner) throw missingTarget(element, "the search for", "closest [hx-ws:connect]", "its message");
    const { Accept: _, ...headers } = requestOptionsOf(four, element).headers;
    const { entries } = gather(four, element, formOf(element), submitter, false);
    const { headers: _shadowed, ...values } = { ...byName(entries), ...four.attributes.values(element, "hx-vals") };
    this.#sockets.get(owner)?.send(JSON.stringify({ ...values, headers }));
    // The message leaves after the event that caused it is over.
    four.runtime.scheduler.soon(() => four.raise(element, "ws:after:message:outgoing"));
  }
}
