import type { Duplex } from "node:stream";
import type { Dispatcher } from "undici";
import { ForeignFailure } from "../../errors/errors.ts";
import type { ContextHolder } from "../async-context.ts";
import type { ResponseHead, SentRequest } from "../messages.ts";
import type { ResponseRecorder } from "../network-recorder.ts";
import { requestTarget } from "../urls.ts";
import { responseHead } from "./exchange.ts";
import { describeFault, withoutRawData } from "./faults.ts";
import { MAX_HEADER_BYTES } from "./pool.ts";
import type { Transport } from "./transport.ts";
import { Client } from "./undici-client.ts";

/** What any of these throws ends the stream, and comes to `onError`. */
export interface StreamListener {
  onSent?(): void;
  onHead(head: ResponseHead): void;
  /** Gives false to get no more until `resume`. */
  onData?(chunk: Buffer): boolean;
  onEnd?(): void;
  onUpgrade?(head: ResponseHead, socket: Duplex): void;
  /** The message completes "GET /path failed: …". */
  onError(error: Error): void;
}

/** Begins to tell a listener of a response, as a new `Stream` does. */
export type Playback = (listener: StreamListener) => Pick<Stream, "close" | "resume">;

/** Answers some requests in the app's place. */
export interface StandIn {
  /** Undefined if the request is for the app. */
  answer(url: URL, request: SentRequest): Promise<Playback | undefined>;
}

/** A request whose response is passed on as it comes. It has a connection of its own, which keeps no process alive. */
export class Stream {
  readonly #client: Client;
  readonly #listener: StreamListener;
  readonly #recording: ResponseRecorder | undefined;
  readonly #aborter = new AbortController();
  #controller: Dispatcher.DispatchController | undefined;
  #socket: Duplex | undefined;
  #isAnswered = false;
  #isOver = false;

  constructor(transport: Transport, url: URL, request: SentRequest, caller: ContextHolder, listener: StreamListener) {
    const connect = transport.connector(url, this.#aborter.signal, caller);
    this.#listener = listener;
    this.#recording = transport.recorder?.request(url, request);
    this.#client = new Client(url.origin, {
      headersTimeout: 0,
      bodyTimeout: 0,
      maxHeaderSize: MAX_HEADER_BYTES,
      connect: (options, callback) =>
        connect(options, (...result) => {
          this.#socket = result[1]?.unref();
          callback(...result);
        }),
    });
    this.#client.dispatch(
      { ...request, path: requestTarget(url) },
      {
        onRequestStart: (controller) => {
          this.#controller = controller;
          this.#tell(() => listener.onSent?.());
        },
        onRequestUpgrade: (_, status, headers, socket) =>
          this.#tell(() => listener.onUpgrade?.(this.#answered(responseHead(status, headers)), socket)),
        onResponseStart: (_, status, headers, text) =>
          this.#tell(() => status >= 200 && listener.onHead(this.#answered(responseHead(status, headers, text)))),
        onResponseData: (controller, chunk) => {
          this.#recording?.onData(chunk);
          this.#tell(() => listener.onData?.(chunk) === false && controller.pause());
        },
        onResponseEnd: () => {
          this.#recording?.onEnd();
          this.#tell(() => listener.onEnd?.());
        },
        onResponseError: (_, error) => {
          const isForeign = error instanceof ForeignFailure;
          const fault = isForeign
            ? error
            : new Error(describeFault(error, this.#isAnswered), { cause: withoutRawData(error) });
          // Later, since undici reports a request that it refuses before the caller has the stream.
          void Promise.resolve().then(() => this.#fail(fault));
        },
      },
    );
  }

  resume(): void {
    if (!this.#isOver) this.#controller?.resume();
  }

  close(): void {
    if (this.#isOver) return;
    this.#isOver = true;
    // Not from inside undici's parser.
    void Promise.resolve().then(() => {
      if (this.#socket) this.#socket.destroy();
      else this.#aborter.abort();
      return this.#client.destroy();
    });
  }

  #answered(head: ResponseHead): ResponseHead {
    this.#isAnswered = true;
    this.#recording?.onHead(head);
    return head;
  }

  #tell(call: () => unknown): void {
    try {
      if (!this.#isOver) call();
    } catch (error) {
      this.#fail(error as Error);
    }
  }

  #fail(error: Error): void {
    if (this.#isOver) return;
    this.close();
    this.#recording?.onEnd(error);
    this.#listener.onError(error);
  }
}
