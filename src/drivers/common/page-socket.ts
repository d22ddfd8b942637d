import { requestFailure } from "../../net/client/http-client.ts";
import { ACCEPT_LANGUAGE, USER_AGENT } from "../../net/client/request-headers.ts";
import { isAllowed } from "../../net/origins.ts";
import { clearTimeout, setTimeout } from "../../support/clock.ts";
import type { DriverHost } from "../driver.ts";
import type { Cancel, Scheduler } from "./scheduler.ts";
import { type ConnectionOptions, SocketConnection, type SocketListener } from "./socket-connection.ts";

/** The options of a WebSocket that the page opens at an http or https URL, with the session's cookies and headers. */
export function connectionOptions({ context: { client, settings }, page }: DriverHost, url: URL): ConnectionOptions {
  const own = { origin: page.url.origin, "user-agent": USER_AGENT, "accept-language": ACCEPT_LANGUAGE };
  const headers = client.withCredentials({ url, method: "GET", initiator: page.url, destination: "empty" }, own);
  return {
    url,
    headers,
    connector: client.transport.connector.bind(client.transport, url),
    maxFrameBytes: settings.limits.frameBytes,
    recorder: client.transport.recorder,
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
export class PageSocket implements SocketListener {
  readonly #host: DriverHost;
  readonly #scheduler: Scheduler;
  readonly #url: URL;
  readonly #options: PageSocketOptions;
  readonly #unsent: string[] = [];
  #connection: SocketConnection | undefined;
  #connected: Cancel | undefined;
  #stop: Cancel | undefined;
  #isAway = false;

  constructor(host: DriverHost, scheduler: Scheduler, address: URL, options: PageSocketOptions) {
    this.#host = host;
    this.#scheduler = scheduler;
    this.#url = new URL(address.href.replace(/^ws/, "http"));
    this.#options = options;
    if (isAllowed(host.context.settings, this.#url)) this.#connect();
    else this.#fail("it is outside the session's origins. To reach it, add it to allowedOrigins");
  }

  send(data: string): void {
    this.#note(data);
    if (this.#connection?.isOpen) return void this.#connection.send(data);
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
    this.#scheduler.pushed(() => this.#options.onOpen?.());
    for (const data of this.#unsent.splice(0)) this.#connection?.send(data);
    this.#connected?.();
  }

  received(data: unknown): void {
    if (typeof data !== "string") return;
    this.#note(data);
    this.#scheduler.pushed(() => this.#options.onMessage(data));
  }

  lost(reason: string, code?: number): void {
    const wasOpen = this.#connected === undefined;
    this.close();
    this.#scheduler.pushed(() => {
      if (!wasOpen || code === undefined)
        return this.#fail(`the WebSocket ${wasOpen ? "was closed" : "could not connect"}: ${reason}`);
      this.#host.page.caveats.add(`The WebSocket to ${this.#url.pathname} was lost: ${reason}.`);
      this.#isAway = this.#options.onClose?.(code) === true;
      if (this.#isAway) this.#stop = this.#scheduler.whileWaiting(RETRY_MS, () => this.#connect());
    });
  }

  #note(data: string): void {
    if (!this.#options.isUpkeep?.(data)) this.#connection?.noteEvent();
  }

  #connect(): void {
    this.close();
    const { requestTimeout } = this.#host.context.settings;
    const connection = new SocketConnection(
      { ...connectionOptions(this.#host, this.#url), protocols: this.#options.protocols },
      new WeakRef(this),
    );
    const release = this.#scheduler.hold();
    const timer = setTimeout(
      () => this.lost(`no answer came within ${requestTimeout} ms (requestTimeout)`),
      requestTimeout,
    ).unref();
    const forget = this.#scheduler.keep(() => this.close());
    this.#connection = connection;
    this.#connected = () => {
      this.#connected = undefined;
      clearTimeout(timer);
      release();
    };
    this.#stop = () => {
      this.#connected?.();
      forget();
      connection.close();
    };
  }

  #fail(problem: string): void {
    this.#scheduler.fail(requestFailure({ method: "GET", url: this.#url }, new Error(problem)));
  }
}
