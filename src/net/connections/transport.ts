import { ForeignFailure } from "../../errors/errors.ts";
import { nextTurn } from "../../support/clock.ts";
import { listOf, memoized } from "../../support/objects.ts";
import type { ContextHolder } from "../async-context.ts";
import { callersContext } from "../async-context.ts";
import type { RawResponse } from "../messages.ts";
import type { NetworkRecorder, ResponseRecorder } from "../network-recorder.ts";
import { appAt } from "../origins.ts";
import type { NetworkSettings } from "../settings.ts";
import { inProcessConnector } from "../targets/in-process.ts";
import type { InProcessApp } from "../targets/target.ts";
import { Exchange, type OutgoingRequest } from "./exchange.ts";
import { describeFault, isLostConnection, sessionClosed, withoutRawData } from "./faults.ts";
import { lookup } from "./lookup.ts";
import { ConnectionPool } from "./pool.ts";
import { buildConnector } from "./undici-client.ts";

const networkPool = new ConnectionPool();
const appPools = new WeakMap<InProcessApp, ConnectionPool>();

function replay(response: RawResponse, recording: ResponseRecorder): void {
  recording.onHead(response);
  recording.onData(response.body);
  recording.onEnd();
}

/** Carries one session's requests to an origin, in memory or over the network. */
export class Transport {
  recorder: NetworkRecorder | undefined;
  readonly #settings: NetworkSettings;
  readonly #ca: Buffer[] | undefined;
  readonly #running = new Set<Exchange>();
  #closed = false;

  constructor(settings: NetworkSettings) {
    this.#settings = settings;
    this.#ca = settings.ca ? listOf(settings.ca).map((pem) => Buffer.from(pem)) : undefined;
  }

  /**
   * Opens connections to the origin of `url`. `signal` ends one that is still being made. An app in this process
   * runs in the async context of `caller`.
   */
  connector(
    url: URL,
    signal?: AbortSignal,
    caller: ContextHolder = { context: callersContext() },
  ): buildConnector.connector {
    const app = appAt(this.#settings, url);
    if (app) return inProcessConnector(app.server, url, caller);
    return buildConnector({ timeout: 0, signal, lookup, ...(this.#ca && { ca: this.#ca }) });
  }

  /** Sends one request. What it throws has a message that completes "GET /path failed: …". */
  send(url: URL, request: OutgoingRequest, deadline: number): Promise<RawResponse> {
    const recording = this.recorder?.request(url, request);
    const response = this.#exchange(url, request, deadline);
    if (recording)
      response.then(
        (answer) => replay(answer, recording),
        (error) => recording.onEnd(error),
      );
    return response;
  }

  close(): void {
    this.#closed = true;
    for (const exchange of this.#running) exchange.abort(sessionClosed());
  }

  async #exchange(url: URL, request: OutgoingRequest, deadline: number): Promise<RawResponse> {
    const pool = this.#poolFor(url);
    // A connection made under one session's certificate authority must not serve a session without it.
    const route = url.origin + (this.#ca?.join() ?? "");
    const { limits, requestTimeout } = this.#settings;
    const bounds = { maxBytes: limits.bodyBytes, deadline, timeout: requestTimeout };
    const isRepeatable = request.method === "GET" || request.method === "HEAD";
    // First let the event loop notice any connection that the server has closed.
    if (!isRepeatable) await nextTurn();

    for (let mayReuse = true; ; mayReuse = false) {
      if (this.#closed) throw sessionClosed();
      const kept = mayReuse ? pool.take(route, isRepeatable) : undefined;
      const connection = kept ?? pool.open(route, url.origin, (signal, holder) => this.connector(url, signal, holder));
      connection.context = callersContext();
      const exchange = new Exchange(connection.client, request, bounds);
      this.#running.add(exchange);
      try {
        return await exchange.response;
      } catch (error) {
        if (error instanceof ForeignFailure) throw error;
        const wasStale = kept && isLostConnection(error) && (!exchange.sent || (isRepeatable && !exchange.heard));
        if (!wasStale) throw new Error(describeFault(error, exchange.answered), { cause: withoutRawData(error) });
      } finally {
        this.#running.delete(exchange);
        if (exchange.ended) pool.release(route, connection);
        else connection.close();
      }
    }
  }

  #poolFor(url: URL): ConnectionPool {
    const app = appAt(this.#settings, url);
    if (!app) return networkPool;
    return memoized(appPools, app, () => new ConnectionPool());
  }
}
