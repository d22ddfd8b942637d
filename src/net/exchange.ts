import type { Client, Dispatcher } from "undici";
import { bodyTooLarge } from "./decompress.ts";
import type { RawResponse, ResponseHeaders } from "./messages.ts";

export interface OutgoingRequest {
  readonly method: string;
  readonly path: string;
  readonly headers: Record<string, string>;
  readonly body: Buffer | null;
}

/** One request and its response on a connection. */
export class Exchange implements Dispatcher.DispatchHandler {
  readonly response: Promise<RawResponse>;
  /** Whether the response's headers have come. */
  answered = false;

  readonly #maxBytes: number;
  readonly #chunks: Buffer[] = [];
  #size = 0;
  #status = 0;
  #statusText = "";
  #headers: ResponseHeaders = {};
  #resolve!: (response: RawResponse) => void;
  #reject!: (error: Error) => void;

  constructor(connection: Client, request: OutgoingRequest, maxBytes: number) {
    this.#maxBytes = maxBytes;
    this.response = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    connection.dispatch(request, this);
  }

  /** Fails the exchange at once. The caller closes the connection. */
  abort(reason: Error): void {
    this.#reject(reason);
  }

  // undici tells this interface from its older one by this method.
  onRequestStart(): void {}

  onResponseStart(_: unknown, status: number, headers: ResponseHeaders, statusText = ""): void {
    this.answered = true;
    this.#status = status;
    this.#statusText = statusText;
    const cookies = headers["set-cookie"];
    this.#headers = typeof cookies === "string" ? { ...headers, "set-cookie": [cookies] } : headers;
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    this.#size += chunk.length;
    if (this.#size > this.#maxBytes) controller.abort(bodyTooLarge(this.#maxBytes));
    else this.#chunks.push(chunk);
  }

  onResponseEnd(): void {
    const body = this.#chunks.length === 1 ? (this.#chunks[0] as Buffer) : Buffer.concat(this.#chunks, this.#size);
    this.#resolve({ status: this.#status, statusText: this.#statusText, headers: this.#headers, body });
  }

  onResponseError(_: unknown, error: Error): void {
    this.#reject(error);
  }
}
