import type { Element } from "domhandler";
import { descendantsWhere, type Test } from "../../dom/walk.ts";
import { openEventSource } from "../common/event-source.ts";
import { isOnPage, urlOf } from "../common/lookup.ts";
import { PageSocket } from "../common/page-socket.ts";
import type { Cancel } from "../common/scheduler.ts";
import { Cable, identifierOf } from "./cable.ts";
import type { Turbo } from "./runtime.ts";

const isSource: Test = ({ name }) => name === "turbo-stream-source" || name === "turbo-cable-stream-source";

const addressOf = (source: Element): string => (source.name === "turbo-stream-source" ? "" : identifierOf(source));

/** The elements that bring streams over a connection, for as long as they are on the page. */
export class Sources {
  readonly #turbo: Turbo;
  readonly #open = new Map<Element, { readonly address: string; readonly close: Cancel }>();
  #cable: Cable | undefined;

  constructor(turbo: Turbo) {
    this.#turbo = turbo;
  }

  scan(): void {
    const { document, scheduler } = this.#turbo;
    for (const [source, { address, close }] of this.#open) {
      if (isOnPage(source, document) && address === addressOf(source)) continue;
      this.#open.delete(source);
      close();
    }
    for (const source of descendantsWhere(document, isSource).filter((each) => !this.#open.has(each))) {
      const address = addressOf(source);
      this.#open.set(source, { address, close: () => {} });
      scheduler.attempt(() => this.#open.set(source, { address, close: this.#connect(source) }));
    }
  }

  #connect(source: Element): Cancel {
    const turbo = this.#turbo;
    const { scheduler, page, streams } = turbo;
    if (source.name === "turbo-cable-stream-source") {
      this.#cable ??= new Cable(turbo);
      return this.#cable.subscribe(source);
    }
    const { src = "" } = source.attribs;
    const url = urlOf(page, src);
    const connection = /^wss?:/.test(src)
      ? new PageSocket(turbo, scheduler, url, { onMessage: (data) => streams.receive(data) })
      : openEventSource(turbo, scheduler, url, ({ event, data }) => event === "message" && streams.receive(data));
    return () => connection.close();
  }
}
