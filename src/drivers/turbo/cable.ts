import type { Element } from "domhandler";
import { metaContents } from "../../dom/metadata.ts";
import { setAttribute } from "../../dom/mutate.ts";
import { NavigationError } from "../../errors/errors.ts";
import { clearInterval, clearTimeout, setInterval, setTimeout } from "../../support/clock.ts";
import { parseJson } from "../../support/objects.ts";
import { urlOf } from "../common/lookup.ts";
import { PageSocket } from "../common/page-socket.ts";
import type { Cancel } from "../common/scheduler.ts";
import type { Turbo } from "./runtime.ts";

/** The client repeats a subscription this often until it is answered. */
const RESUBSCRIBE_MS = 500;

interface Message {
  readonly type?: string;
  readonly identifier?: string;
  readonly message?: unknown;
  readonly reason?: string;
  readonly reconnect?: boolean;
}

/** What names a source's subscription: its channel, its stream, and its `data-` attributes. */
export function identifierOf({ attribs }: Element): string {
  const data = Object.entries(attribs).flatMap(([name, value]) =>
    name.startsWith("data-") ? [[name.slice(5).replace(/(?<=.)-(?=[a-z])/g, "_"), value]] : [],
  );
  return JSON.stringify({
    channel: attribs.channel ?? null,
    signed_stream_name: attribs["signed-stream-name"] ?? null,
    ...Object.fromEntries(data),
  });
}

/** The Action Cable connection of a page. A step waits for its subscriptions, so that the next one's broadcast is not missed. */
export class Cable {
  readonly #turbo: Turbo;
  readonly #socket: PageSocket;
  readonly #sources = new Map<Element, string>();
  /** The subscriptions that the server has yet to answer. */
  readonly #awaited = new Map<string, Cancel>();
  #isWelcome = false;
  #reconnects = true;

  constructor(turbo: Turbo) {
    const [address = "/cable"] = metaContents(turbo.document, "name", "action-cable-url");
    this.#turbo = turbo;
    this.#socket = new PageSocket(turbo, turbo.scheduler, urlOf(turbo.page, address), {
      protocols: ["actioncable-v1-json", "actioncable-unsupported"],
      isUpkeep: (data) => typeof (parseJson(data) as Message | undefined)?.message !== "string",
      onOpen: () => {
        for (const identifier of this.#sources.values()) this.#await(identifier);
      },
      onMessage: (data) => this.#receive(JSON.parse(data)),
      onClose: () => {
        this.#isWelcome = false;
        for (const release of this.#awaited.values()) release();
        for (const source of this.#sources.keys()) setAttribute(source, "connected", undefined);
        return this.#reconnects;
      },
    });
  }

  subscribe(source: Element): Cancel {
    const identifier = identifierOf(source);
    const twin = [...this.#sources].find(([, other]) => other === identifier)?.[0];
    this.#sources.set(source, identifier);
    // The server does not answer a second subscription to the same stream.
    if (twin) setAttribute(source, "connected", twin.attribs.connected);
    else if (this.#isWelcome) {
      this.#await(identifier);
      this.#command("subscribe", identifier);
    }
    return () => {
      this.#sources.delete(source);
      setAttribute(source, "connected", undefined);
      if ([...this.#sources.values()].includes(identifier)) return;
      this.#awaited.get(identifier)?.();
      if (this.#isWelcome) this.#command("unsubscribe", identifier);
    };
  }

  #command(command: string, identifier: string): void {
    this.#socket.send(JSON.stringify({ command, identifier }));
  }

  #await(identifier: string): void {
    const { scheduler, context } = this.#turbo;
    const { requestTimeout } = context.settings;
    if (this.#awaited.has(identifier)) return;
    const release = scheduler.hold();
    const forget = scheduler.keep(() => this.#awaited.get(identifier)?.());
    const timer = setTimeout(
      () => this.#refuse(identifier, `got no answer within ${requestTimeout} ms (requestTimeout)`),
      requestTimeout,
    ).unref();
    const repetition = setInterval(() => {
      if (this.#isWelcome) this.#command("subscribe", identifier);
    }, RESUBSCRIBE_MS).unref();
    this.#awaited.set(identifier, () => {
      clearInterval(repetition);
      this.#awaited.delete(identifier);
      clearTimeout(timer);
      forget();
      release();
    });
  }

  #refuse(identifier: string, what: string): void {
    this.#turbo.scheduler.fail(
      new NavigationError(`The Action Cable subscription to ${JSON.parse(identifier).channel} ${what}.`),
    );
    this.#awaited.get(identifier)?.();
  }

  #receive({ type, identifier = "", message, reason, reconnect }: Message): void {
    const sources = [...this.#sources.keys()].filter((source) => this.#sources.get(source) === identifier);
    if (type === "welcome") {
      this.#isWelcome = true;
      for (const each of new Set(this.#sources.values())) this.#command("subscribe", each);
    } else if (type === "confirm_subscription") {
      for (const source of sources) setAttribute(source, "connected", "");
      this.#awaited.get(identifier)?.();
    } else if (type === "reject_subscription") this.#refuse(identifier, "was rejected by the server");
    else if (type === "disconnect") {
      this.#reconnects = reconnect === true;
      for (const each of [...this.#awaited.keys()])
        this.#refuse(each, `failed: the server ended the connection (${reason})`);
    } else if (type === undefined && typeof message === "string")
      for (const _ of sources) this.#turbo.streams.receive(message);
  }
}
