// One request of the simulation with its answer, kept for a browser that will send it again.

import type { Playback, StreamListener } from "../net/connections/stream.ts";
import { isEventStream, type ResponseHead, type SentRequest } from "../net/messages.ts";
import type { ResponseRecorder } from "../net/network-recorder.ts";
import { senderOf } from "../net/senders.ts";
import { requestTarget } from "../net/urls.ts";

export const isChange = ({ method }: SentRequest): boolean => method !== "GET" && method !== "HEAD";

/** A body as text, less the boundary that differs each time. */
function bodyOf({ headers, body }: SentRequest): string {
  const boundary = /boundary=(\S+)/.exec(headers["content-type"] ?? "")?.[1];
  const text = body?.toString("latin1") ?? "";
  return boundary ? text.replaceAll(`--${boundary}`, "") : text;
}

/** What two requests share if they are the same. A page and a fragment of it have one address, and differ by their sender. */
export const keyOf = (url: URL, request: SentRequest): string =>
  `${request.method} ${url.origin}${requestTarget(url)} ${isChange(request) ? bodyOf(request) : senderOf(request.headers)}`;

type Sent = Pick<Exchange, "url" | "request">;

const MAX_BODY = 400;

/** Both in words. Of long bodies only the fields that differ are shown, and none in part, since it may be a secret. */
export function describeRequests(one: Sent, other: Sent | undefined): string[] {
  const both = other ? [one, other] : [one];
  const fields = both.map(({ request }) =>
    Buffer.from(bodyOf(request), "latin1")
      .toString()
      .split(/&|\r\n(?=\r\nContent-Disp)/),
  );
  return both.map(({ url, request }, index) => {
    const own = fields[index] as string[];
    const telling = own.join().length > MAX_BODY ? own.filter((field) => !fields[1 - index]?.includes(field)) : own;
    const shown = telling
      .slice(0, 12)
      .map((field) => (field.length > MAX_BODY ? "…" : field.replace(/\s*\r\n\s*/g, " ").trim()));
    return `${request.method} ${requestTarget(url)} ${[...shown, ...(shown.length < own.length ? ["…"] : [])].join("&")}`.trim();
  });
}

export class Exchange implements ResponseRecorder {
  readonly url: URL;
  readonly request: SentRequest;
  /** The number of the step that sent it. */
  readonly step: number;
  readonly isChange: boolean;
  /** The page asked for it by itself, while a step waited. */
  readonly isPoll: boolean;
  /** Whether a browser has sent the same. */
  isRepeated = false;
  error: Error | undefined;
  /** Hears the size of each part of the answer, until that is played. */
  onGrow: ((bytes: number) => void) | undefined;
  /** Hears that the browser wants no more of it. */
  onDropped: (() => void) | undefined;
  #head: ResponseHead | undefined;
  #chunks: Buffer[] = [];
  #isOver = false;
  #listener: StreamListener | undefined;

  constructor(url: URL, request: SentRequest, step: number, isInAction: boolean) {
    this.url = url;
    this.request = request;
    this.step = step;
    this.isChange = isChange(request);
    this.isPoll = !isInAction && /htmx|Turbo/.test(senderOf(request.headers) ?? "");
  }

  get key(): string {
    return keyOf(this.url, this.request);
  }

  /** Whether it is an event stream that has brought something, and may bring more. */
  get isFlowing(): boolean {
    return !this.#isOver && this.#chunks.length > 0 && isEventStream(this.#head as ResponseHead);
  }

  /** A stream that has brought nothing is as good as a new one. */
  get isWorthKeeping(): boolean {
    return this.isChange || this.#isOver || this.isFlowing || !this.#head || !isEventStream(this.#head);
  }

  repeats(other: Exchange): boolean {
    return this.key === other.key && Buffer.concat(this.#chunks).equals(Buffer.concat(other.#chunks));
  }

  onHead(head: ResponseHead): void {
    this.#head = head;
    this.#listener?.onHead(head);
  }

  onData(chunk: Buffer): void {
    if (this.#listener) return void this.#listener.onData?.(chunk);
    if (!this.onGrow) return;
    this.#chunks.push(chunk);
    this.onGrow(chunk.length);
  }

  onEnd(error?: Error): void {
    this.#isOver = true;
    this.error = error;
    if (error) this.#listener?.onError(error);
    else this.#listener?.onEnd?.();
  }

  /** Lets go of the answer, and keeps no more of it. */
  forget(): void {
    this.#chunks = [];
    this.onGrow = undefined;
  }

  /** Tells what has come, and then what still comes. */
  play(listener: StreamListener): ReturnType<Playback> {
    let isClosed = false;
    this.isRepeated = true;
    void Promise.resolve()
      .then(() => {
        if (isClosed) return;
        this.#listener = listener;
        if (this.#head) listener.onHead(this.#head);
        for (const chunk of this.#chunks) listener.onData?.(chunk);
        this.forget();
        if (this.#isOver) this.onEnd(this.error);
      })
      .catch((error: Error) => listener.onError(error));
    return {
      resume() {},
      close: () => {
        isClosed = true;
        this.#listener = undefined;
        this.onDropped?.();
      },
    };
  }
}
