import { requestFailure } from "../../net/client/http-client.ts";
import { ACCEPT_LANGUAGE, USER_AGENT } from "../../net/client/request-headers.ts";
import { isAllowed } from "../../net/origins.ts";
import { clearTimeout, setTimeout } from "../../support/clock.ts";
import type { DriverHost } from "../driver.ts";
import type { Cancel, Errands } from "./errands.ts";
import { Wire, type WireListener, type WireOptions } from "./wire.ts";

/** The options of a WebSocket that the page opens at an http or https URL, with the session's cookies and headers. */
export function wireOptions({ context: { client, settings }, page }: DriverHost, url: URL): WireOptions {
  const own = { origin: page.url.origin, "user-agent": USER_AGENT, "accept-language": ACCEPT_LANGUAGE };
  const headers = client.withCredentials({ url, method: "GET", initiator: page.url, destination: "empty" }, own);
  return {
    url,
    headers,
    connector: client.transport.connector.bind(client.transport, url),
    maxFrameBytes: settings.limits.frameBytes,
    wiretap: client.transport.wiretap,
  };
}

export interface PageSocketOptions {
  readonly protocols?: string[];
  /** Whether a message, sent or received, only keeps up the connection. Without this, none does. */
  isUpkeep?(data: string): boolean;
  onOpen?(): void;
  onMessage(data: string): void;
  /** The server has closed it. Gives whether to connect again, as a poll does: while a step waits. */
  onClose?(code: number): boolean;
}

const RETRY_MS = 1000;

/** A script's WebSocket. The step that opens it waits for that, and fails if it cannot be. */
export class PageSocket implements WireListener {
  readonly #host: DriverHost;
  readonly #errands: Errands;
  readonly #url: URL;
  readonly #options: PageSocketOptions;
  readonly #unsent: string[] = [];
  #wire: Wire | undefined;
  #connected: Cancel | undefined;
  #stop: Cancel | undefined;
  #isAway = false;

  constructor(host: DriverHost, errands: Errands, address: URL, options: PageSocketOptions) {
    this.#host = host;
    this.#errands = errands;
    this.#url = new URL(address.href.replace(/^ws/, "http"));
    this.#options = options;
    if (isAllowed(host.context.settings, this.#url)) this.#connect();
    else this.#fail("it is outside the session's origins. To reach it, add it to allowedOrigins");
  }

  send(data: string): void {
    this.#note(data);
    if (this.#wire?.isOpen) return void this.#wire.send(data);
    this.#unsent.push(data);
    // In a browser it would soon be back.
    if (this.#isAway) this.#connect();
    else if (!this.#connected) this.#fail("the WebSocket is closed, and cannot take a message");
  }

  close(): void {
    this.#isAway = false;
    this.#stop?.();
  }

  opened(): void {
    this.#errands.pushed(() => this.#options.onOpen?.());
    for (const data of this.#unsent.splice(0)) this.#wire?.send(data);
    this.#connected?.();
  }

  received(data: unknown): void {
    if (typeof data !== "string") return;
    this.#note(data);
    this.#errands.pushed(() => this.#options.onMessage(data));
  }

  lost(reason: string, code?: number): void {
    const wasOpen = this.#connected === undefined;
    this.close();
    this.#errands.pushed(() => {
      if (!wasOpen || code === undefined)
        return this.#fail(`the WebSocket ${wasOpen ? "was closed" : "could not connect"}: ${reason}`);
      this.#host.page.caveats.add(`The WebSocket to ${this.#url.pathname} was lost: ${reason}.`);
      this.#isAway = this.#options.onClose?.(code) === true;
      if (this.#isAway) this.#stop = this.#errands.whileWaiting(RETRY_MS, () => this.#connect());
    });
  }

  #note(data: string): void {
    if (!this.#options.isUpkeep?.(data)) this.#wire?.noteEvent();
  }

  #connect(): void {
    this.close();
    const { requestTimeout } = this.#host.context.settings;
    const wire = new Wire(
      { ...wireOptions(this.#host, this.#url), protocols: this.#options.protocols },
      new WeakRef(this),
    );
    const release = this.#errands.hold();
    const timer = setTimeout(
      () => this.lost(`no answer came within ${requestTimeout} ms (requestTimeout)`),
      requestTimeout,
    ).unref();
    const forget = this.#errands.keep(() => this.close());
    this.#wire = wire;
    this.#connected = () => {
      this.#connected = undefined;
      clearTimeout(timer);
      release();
    };
    this.#stop = () => {
      this.#connected?.();
      forget();
      wire.close();
    };
  }

  #fail(problem: string): void {
    this.#errands.fail(requestFailure({ method: "GET", url: this.#url }, new Error(problem)));
  }
}
