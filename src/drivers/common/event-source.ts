import { ForeignFailure, messageOf } from "../../errors/errors.ts";
import { requestFailure } from "../../net/client/http-client.ts";
import { type EventFields, eventStreamReader } from "../../net/content/event-stream.ts";
import type { OpenBody, PageRequest, PageResponse } from "../../net/messages.ts";
import { requestFrom } from "../../tab/page.ts";
import type { DriverHost } from "../driver.ts";
import type { Cancel, Scheduler } from "./scheduler.ts";

export interface ServerSentEvent {
  readonly event: string;
  readonly data: string;
}

/** How a client treats its stream. */
export interface StreamClient {
  /** How it puts the last event's id in a header. */
  readonly idEncoding: "utf8" | "latin1";
  onEvent(fields: EventFields): void;
  /**
   * The milliseconds until it connects again, which pass as a poll's do. Undefined if it gives up. `attempt` counts from 1
   * since it was last connected, and `refusal` is the answer that was no stream.
   */
  delayBefore(attempt: number, refusal?: PageResponse): number | undefined;
  onEnd?(): void;
}

const EVENT_SOURCE_RETRY_MS = 3000;

/** One stream of server-sent events, over as many connections as it takes. */
export class EventStream {
  readonly #host: DriverHost;
  readonly #scheduler: Scheduler;
  readonly #request: PageRequest;
  readonly #client: StreamClient;
  #stop: Cancel | undefined;
  #lastId = "";
  #attempt = 0;
  #isClosed = false;

  constructor(host: DriverHost, scheduler: Scheduler, request: PageRequest, client: StreamClient) {
    this.#host = host;
    this.#scheduler = scheduler;
    this.#request = request;
    this.#client = client;
  }

  /** A first connection that fails makes the step fail. A later one is the client's affair. */
  connect(): this {
    const id = Buffer.from(this.#lastId, this.#client.idEncoding).toString("latin1");
    const headers = { ...this.#request.headers, ...(id && { "last-event-id": id }) };
    const request = { ...this.#request, headers, mayStream: true, isStanding: true, isIncidental: true };
    const failed = (error: unknown, refusal?: PageResponse): void => {
      if (this.#attempt === 0 || error instanceof ForeignFailure) throw error;
      this.#host.page.caveats.add(`An event stream could not connect again. ${messageOf(error)}`);
      this.#reconnect(refusal);
    };
    this.#stop = this.#scheduler.send(request, {
      failed,
      answered: (response) => {
        const { open, status } = response;
        if (open) return this.read(open);
        // That is how a server says that there is no more to come.
        if (status === 204) return this.#reconnect(response);
        const problem = new Error(`it was answered with status ${status}, and not with an event stream`);
        failed(requestFailure(request, problem), response);
      },
    });
    return this;
  }

  /** Takes over the body of a response, which may have been asked for elsewhere. */
  read(open: OpenBody): void {
    const scheduler = this.#scheduler;
    const { frameBytes } = this.#host.context.settings.limits;
    const forget = scheduler.keep(() => open.close());
    const feed = eventStreamReader(frameBytes, (fields) => {
      this.#lastId = fields.id ?? this.#lastId;
      if (!this.#isClosed) scheduler.pushed(() => this.#client.onEvent(fields));
    });
    this.#attempt = 0;
    this.#stop = () => {
      forget();
      open.close();
    };
    open.listen({
      onData: (chunk) => {
        if (feed(chunk) || this.#isClosed) return;
        this.close();
        const error = new Error(`an event is larger than the limit of ${frameBytes} bytes (limits.frameBytes)`);
        scheduler.pushed(() => scheduler.fail(requestFailure(this.#request, error)));
      },
      onEnd: (error) => {
        forget();
        if (error)
          this.#host.page.caveats.add(`An event stream broke off. ${requestFailure(this.#request, error).message}`);
        scheduler.pushed(() => this.#reconnect());
      },
    });
  }

  close(): void {
    this.#isClosed = true;
    this.#stop?.();
  }

  #reconnect(refusal?: PageResponse): void {
    const delay = this.#client.delayBefore(++this.#attempt, refusal);
    if (delay === undefined) this.#client.onEnd?.();
    else this.#stop = this.#scheduler.whileWaiting(delay, () => this.connect());
  }
}

/** What `new EventSource(url)` does. */
export function openEventSource(
  host: DriverHost,
  scheduler: Scheduler,
  url: URL,
  onEvent: (event: ServerSentEvent) => void,
): EventStream {
  const headers = { accept: "text/event-stream", "cache-control": "no-cache" };
  let delay = EVENT_SOURCE_RETRY_MS;
  const client: StreamClient = {
    idEncoding: "utf8",
    onEvent({ event, data, retry }) {
      delay = retry ?? delay;
      if (data !== undefined) onEvent({ event: event || "message", data });
    },
    delayBefore: (_, refusal) => (refusal ? undefined : delay),
  };
  return new EventStream(host, scheduler, { ...requestFrom(host.page, url), headers }, client).connect();
}
