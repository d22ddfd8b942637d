import { createParser } from "eventsource-parser";
import { requestFailure } from "../../net/client/http-client.ts";
import type { PageRequest, PageResponse } from "../../net/messages.ts";
import { requestFrom } from "../../tab/page.ts";
import type { DriverHost } from "../driver.ts";
import type { Cancel, Errands } from "./errands.ts";

export interface ServerSentEvent {
  /** Undefined for an event without a name. */
  readonly event?: string | undefined;
  readonly data: string;
}

export interface EventStreamOptions {
  onEvent(event: ServerSentEvent): void;
  /** Whether it is asked for again once it has ended, as a poll is: while a step waits. */
  readonly reconnects: boolean;
  onEnd?(): void;
}

const RETRY_MS = 3000;

/** One stream of server-sent events, over as many connections as it takes. */
export class EventStream {
  readonly #host: DriverHost;
  readonly #errands: Errands;
  readonly #request: PageRequest;
  readonly #options: EventStreamOptions;
  #stop: Cancel | undefined;
  #lastId: string | undefined;
  #isClosed = false;

  constructor(host: DriverHost, errands: Errands, request: PageRequest, options: EventStreamOptions) {
    this.#host = host;
    this.#errands = errands;
    this.#request = request;
    this.#options = options;
  }

  connect(): this {
    const headers = { ...this.#request.headers, ...(this.#lastId && { "last-event-id": this.#lastId }) };
    const request = { ...this.#request, headers, mayStream: true, isIncidental: true };
    this.#stop = this.#errands.send(request, { answered: (response) => this.read(response) });
    return this;
  }

  /** Takes over a response that was asked for elsewhere. */
  read(response: PageResponse): this {
    const { open, status } = response;
    // That is how a server says that there is no more to come.
    if (status === 204) return this;
    if (!open)
      throw requestFailure(
        this.#request,
        new Error(`it was answered with status ${status}, and not with an event stream`),
      );
    const errands = this.#errands;
    const { frameBytes } = this.#host.context.settings.limits;
    const forget = errands.keep(() => open.close());
    const decoder = new TextDecoder();
    let unfinished = 0;
    const parser = createParser({
      onEvent: (event) => {
        unfinished = 0;
        this.#lastId = event.id ?? this.#lastId;
        if (!this.#isClosed) errands.pushed(() => this.#options.onEvent(event));
      },
      onComment: () => {
        unfinished = 0;
      },
    });
    this.#stop = () => {
      forget();
      open.close();
    };
    open.listen({
      onData: (chunk) => {
        unfinished += chunk.length;
        if (unfinished <= frameBytes) return parser.feed(decoder.decode(chunk, { stream: true }));
        this.close();
        const error = new Error(`an event is larger than the limit of ${frameBytes} bytes (limits.frameBytes)`);
        errands.pushed(() => errands.fail(requestFailure(this.#request, error)));
      },
      onEnd: (error) => {
        forget();
        if (error)
          this.#host.page.caveats.add(`An event stream broke off. ${requestFailure(this.#request, error).message}`);
        errands.pushed(() => {
          if (this.#options.reconnects) this.#stop = errands.whileWaiting(RETRY_MS, () => this.connect());
          else this.#options.onEnd?.();
        });
      },
    });
    return this;
  }

  close(): void {
    this.#isClosed = true;
    this.#stop?.();
  }
}

/** What `new EventSource(url)` does. */
export function openEventSource(
  host: DriverHost,
  errands: Errands,
  url: URL,
  onEvent: EventStreamOptions["onEvent"],
): EventStream {
  const headers = { accept: "text/event-stream", "cache-control": "no-cache" };
  return new EventStream(
    host,
    errands,
    { ...requestFrom(host.page, url), headers },
    { onEvent, reconnects: true },
  ).connect();
}
