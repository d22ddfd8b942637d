import type { Socket } from "node:net";
import { type buildConnector, Client, type CloseEvent, type Dispatcher, type MessageEvent, WebSocket } from "undici";
import { responseHead } from "../../net/connections/exchange.ts";
import { describeFault } from "../../net/connections/faults.ts";
import type { NetworkRecorder, ResponseRecorder } from "../../net/network-recorder.ts";
import { clearInterval, clearTimeout, setInterval, setTimeout } from "../../support/clock.ts";
import { HeardWebSocket } from "./heard-web-socket.ts";
import { keepMicrotasksReal } from "./real-microtasks.ts";

const HEARTBEAT_MS = 30_000;
/** How long the last frames may take to leave before the connection is cut. */
const CLOSING_MS = 1000;

export interface SocketListener {
  opened(): void;
  received(data: unknown): void;
  /** The connection could not be made, or has ended without being asked to. There is a code if the server ended it. */
  lost(reason: string, code?: number): void;
}

export interface ConnectionOptions {
  readonly url: URL;
  readonly headers: Record<string, string>;
  /** The signal ends a connection that is still being made. */
  readonly connector: (signal: AbortSignal) => buildConnector.connector;
  readonly maxFrameBytes: number;
  /** A message that is sent every half minute. */
  readonly heartbeat?: string | Buffer;
  readonly protocols?: string[] | undefined;
  readonly recorder: NetworkRecorder | undefined;
}

// A session that is dropped without close() must not leave its socket open.
const abandoned = new FinalizationRegistry<SocketConnection>((connection) => connection.close());

/** A WebSocket that keeps neither the process nor its listener alive. */
export class SocketConnection {
  /** Without the query, which holds the CSRF token. */
  readonly address: string;
  readonly #listener: WeakRef<SocketListener>;
  readonly #recorder: NetworkRecorder | undefined;
  readonly #handshake: ResponseRecorder | undefined;
  readonly #client: Client;
  readonly #webSocket: WebSocket;
  readonly #heartbeat: NodeJS.Timeout | undefined;
  readonly #aborter = new AbortController();
  readonly #handshakeOver = keepMicrotasksReal();
  #socket: Socket | undefined;
  /** What went wrong first. The WebSocket interface hides it from its own events. */
  #fault: string | undefined;
  #closed = false;

  constructor(
    { url, headers, connector, maxFrameBytes, heartbeat, protocols = [], recorder }: ConnectionOptions,
    listener: WeakRef<SocketListener>,
  ) {
    this.address = url.origin.replace(/^http/, "ws") + url.pathname;
    this.#listener = listener;
    this.#recorder = recorder;
    this.#handshake = recorder?.request(url, { method: "GET", headers, body: null, upgrade: "websocket" });
    abandoned.register(listener.deref() as SocketListener, this, this);
    const connect = connector(this.#aborter.signal);
    this.#client = new Client(url.origin, {
      headersTimeout: 0,
      bodyTimeout: 0,
      webSocket: { maxPayloadSize: maxFrameBytes },
      connect: (options, callback) =>
        connect(options, (...result) => {
          this.#socket = result[1] ?? undefined;
          callback(...result);
        }),
    });
    // A WebSocket drops the Host header that it is given.
    const { host } = headers;
    // It also adds two that a browser does not send.
    const isSent = ([name]: [string, unknown]): boolean => name in headers || !/^(accept|sec-fetch-mode)$/.test(name);
    const corrected = (given: unknown): Record<string, string> => ({
      ...Object.fromEntries(Object.entries(given as Record<string, string>).filter(isSent)),
      ...(host && { host }),
    });
    const dispatcher = this.#client.compose(
      (dispatch) => (options, handler) =>
        dispatch({ ...options, headers: corrected(options.headers) }, this.#observed(handler)),
    );
    this.#webSocket = new HeardWebSocket(url, { dispatcher, headers, protocols }, (event) =>
      this.#hear(event, maxFrameBytes),
    );
    this.#heartbeat =
      heartbeat === undefined ? undefined : setInterval(() => this.send(heartbeat), HEARTBEAT_MS).unref();
  }

  get isOpen(): boolean {
    return this.#webSocket.readyState === WebSocket.OPEN;
  }

  send(data: string | Buffer): void {
    if (!this.isOpen) return;
    this.#recorder?.message(this.address, true, data);
    this.#webSocket.send(data);
  }

  /** Tells the recorder that a message is an event, and no mere upkeep of the connection. */
  noteEvent(): void {
    this.#recorder?.carriedEvent?.(this.address);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#handshakeOver();
    abandoned.unregister(this);
    clearInterval(this.#heartbeat);
    const socket = this.#socket;
    const wasOpen = this.isOpen;
    this.#webSocket.close(1000);
    void this.#client.destroy();
    if (!socket || !wasOpen) {
      if (socket) socket.destroy();
      else this.#aborter.abort();
      return;
    }
    const timer = setTimeout(() => socket.destroy(), CLOSING_MS).unref();
    socket.once("close", () => clearTimeout(timer)).end(() => socket.destroy());
  }

  #hear(event: Event, maxFrameBytes: number): void {
    const listener = this.#closed ? undefined : this.#listener.deref();
    if (event.type === "message") {
      const { data } = event as MessageEvent;
      this.#recorder?.message(this.address, false, data);
      listener?.received(data);
    } else if (event.type === "open") {
      this.#handshakeOver();
      this.#socket?.unref();
      listener?.opened();
    } else if (event.type === "close") {
      const { code } = event as CloseEvent;
      const isServers = code !== 1006 || this.#wasCut;
      const reason = this.#fault ?? this.#whyClosed(event as CloseEvent, maxFrameBytes);
      this.close();
      listener?.lost(reason, isServers ? code : undefined);
    }
  }

  get #wasCut(): boolean {
    return Boolean(this.#socket?.readableEnded || this.#socket?.errored);
  }

  #whyClosed({ code, reason }: CloseEvent, maxFrameBytes: number): string {
    if (code !== 1006) return `the server closed it with code ${code} ${reason}`.trim();
    if (this.#wasCut) return "the connection was cut";
    // It was undici that hung up, and it does not say why.
    return `a frame is larger than the limit of ${maxFrameBytes} bytes (limits.frameBytes), or breaks the WebSocket protocol`;
  }

  /** `handler`, with an eye on why the handshake fails. */
  #observed(handler: Dispatcher.DispatchHandler): Dispatcher.DispatchHandler {
    return {
      onRequestStart: (...args) => handler.onRequestStart?.(...args),
      onRequestUpgrade: (controller, status, headers, socket) => {
        this.#handshake?.onHead(responseHead(status, headers));
        handler.onRequestUpgrade?.(controller, status, headers, socket);
      },
      onResponseData: (...args) => handler.onResponseData?.(...args),
      onResponseEnd: (...args) => handler.onResponseEnd?.(...args),
      onResponseStart: (controller, status, headers, text) => {
        const hint = status === 403 ? ", as Phoenix does when check_origin refuses the page's origin" : "";
        if (status >= 200) this.#fault ??= `the server answered with status ${status}${hint}`;
        this.#handshake?.onHead(responseHead(status, headers, text));
        handler.onResponseStart?.(controller, status, headers, text);
      },
      onResponseError: (controller, error) => {
        this.#fault ??= describeFault(error, false);
        this.#handshake?.onEnd(new Error(this.#fault));
        handler.onResponseError?.(controller, error);
      },
    };
  }
}
