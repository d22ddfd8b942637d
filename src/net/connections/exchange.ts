import type { Client, Dispatcher } from "undici";
import { ForeignFailure } from "../../errors/errors.ts";
import { clearTimeout, now, setTimeout } from "../../support/clock.ts";
import { bodyTooLarge } from "../content/decompress.ts";
import type { ResponseHead, SentRequest } from "../messages.ts";
import { hasNoContent, isRedirect, type RawResponse, type ResponseHeaders } from "../messages.ts";

/**
 * A browser does not wait for the body of a redirect. This much patience keeps the connection,
 * and lets an app finish that saves its session between the headers and the end.
 */
const UNREAD_BODY_MS = 500;
const NO_BYTES = Buffer.alloc(0);

export interface OutgoingRequest extends SentRequest {
  readonly path: string;
}

export interface Bounds {
  readonly maxBytes: number;
  /** When to give up, on the clock of `now`. */
  readonly deadline: number;
  /** The time-out that the deadline comes from, for the message. */
  readonly timeout: number;
}

export const timedOut = (wasAnswered: boolean, timeout: number): Error =>
  new Error(
    `it timed out: ${wasAnswered ? "the body did not end" : "no answer came"} within ${timeout} ms (requestTimeout)`,
  );

export function responseHead(status: number, given: ResponseHeaders, statusText = ""): ResponseHead {
  const cookies = given["set-cookie"];
  return { status, statusText, headers: typeof cookies === "string" ? { ...given, "set-cookie": [cookies] } : given };
}

/** One request and its response on a connection. */
export class Exchange implements Dispatcher.DispatchHandler {
  readonly response: Promise<RawResponse>;
  /** Whether any of the request may have been written. */
  sent = false;
  /** Whether the server has begun to answer, if only with a 1xx. */
  heard = false;
  /** Whether the response was read to its end. If not, the caller closes the connection. */
  ended = false;

  readonly #bounds: Bounds;
  readonly #chunks: Buffer[] = [];
  #size = 0;
  #head: ResponseHead | undefined;
  #isBodyUnread = false;
  #timer: NodeJS.Timeout;
  #resolve!: (response: RawResponse) => void;
  #reject!: (error: Error) => void;

  constructor(client: Client, request: OutgoingRequest, bounds: Bounds) {
    this.#bounds = bounds;
    this.response = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.#timer = setTimeout(() => this.#timeOut(), Math.max(1, Math.ceil(bounds.deadline - now())));
    client.dispatch(request, this);
  }

  /** Whether the final response's headers have come. */
  get answered(): boolean {
    return this.#head !== undefined;
  }

  /** Fails the exchange at once. */
  abort(reason: Error): void {
    clearTimeout(this.#timer);
    this.#reject(reason);
  }

  onRequestStart(): void {
    this.sent = true;
  }

  onResponseStart(_: unknown, status: number, given: ResponseHeaders, statusText = ""): void {
    this.heard = true;
    if (status < 200) return;
    this.#head = responseHead(status, given, statusText);
    this.#isBodyUnread = isRedirect(this.#head) || hasNoContent(this.#head);
    if (!this.#isBodyUnread) return;
    clearTimeout(this.#timer);
    const share = Math.ceil((this.#bounds.deadline - now()) / 4);
    this.#timer = setTimeout(() => this.#finish(), Math.max(1, Math.min(UNREAD_BODY_MS, share)));
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    this.#size += chunk.length;
    if (this.#size > this.#bounds.maxBytes) controller.abort(bodyTooLarge(this.#bounds.maxBytes));
    else if (!this.#isBodyUnread) this.#chunks.push(chunk);
  }

  onResponseEnd(): void {
    this.ended = true;
    this.#finish();
  }

  onResponseError(_: unknown, error: Error): void {
    if (this.#isBodyUnread && !(error instanceof ForeignFailure)) this.#finish();
    else this.abort(error);
  }

  #finish(): void {
    clearTimeout(this.#timer);
    const chunks = this.#chunks;
    const body = chunks.length > 1 ? Buffer.concat(chunks) : (chunks[0] ?? NO_BYTES);
    const { status, statusText, headers } = this.#head as ResponseHead;
    this.#resolve({ status, statusText, headers, body });
  }

  #timeOut(): void {
    this.abort(timedOut(this.answered, this.#bounds.timeout));
  }
}
