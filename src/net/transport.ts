import { buildConnector, type Client } from "undici";
import { ForeignFailure } from "../errors/errors.ts";
import { clearTimeout, nextTurn, now, setTimeout } from "../support/clock.ts";
import { listOf } from "../support/objects.ts";
import { Exchange, type OutgoingRequest } from "./exchange.ts";
import { describeFault, isLostConnection } from "./faults.ts";
import { inProcessConnector } from "./in-process.ts";
import type { RawResponse } from "./messages.ts";
import { ConnectionPool } from "./pool.ts";
import type { NetworkSettings } from "./settings.ts";
import type { InProcessApp } from "./target.ts";

const networkPool = new ConnectionPool();
const appPools = new WeakMap<InProcessApp, ConnectionPool>();

/** Carries one session's requests to an origin, in memory or over the network. */
export class Transport {
  readonly #settings: NetworkSettings;
  readonly #running = new Set<Exchange>();
  #closed = false;

  constructor(settings: NetworkSettings) {
    this.#settings = settings;
  }

  /** Opens connections to the origin of `url`. */
  connector(url: URL): buildConnector.connector {
    const app = this.#appAt(url);
    if (app) return inProcessConnector(app.server, url);
    const { ca } = this.#settings;
    return buildConnector({ timeout: 0, ...(ca && { ca: [...listOf(ca)].map((pem) => Buffer.from(pem)) }) });
  }

  /** Sends one request. What it throws has a message that completes "GET /path failed: …". */
  async send(url: URL, request: OutgoingRequest, deadline: number): Promise<RawResponse> {
    const pool = this.#poolFor(url);
    // A connection made under one session's certificate authority must not serve a session without it.
    const route =
      url.origin +
      (this.#settings.ca
        ? listOf(this.#settings.ca)
            .map((pem) => Buffer.from(pem))
            .join()
        : "");
    const isSafe = request.method === "GET" || request.method === "HEAD";
    // This one cannot be sent again, so first let the event loop notice any connection that the server has closed.
    if (!isSafe) await nextTurn();

    for (let kept = pool.take(route); ; kept = undefined) {
      const connection = kept ?? pool.open(route, url.origin, this.connector(url));
      const result = await this.#attempt(connection, request, deadline);
      if ("status" in result) {
        pool.release(route, connection);
        return result;
      }
      void connection.destroy();
      const { error, answered } = result;
      if (error instanceof ForeignFailure) throw error;
      const wasStale = kept && isSafe && !answered && isLostConnection(error);
      if (!wasStale) throw new Error(describeFault(error, answered), { cause: error });
    }
  }

  close(): void {
    this.#closed = true;
    for (const exchange of this.#running) exchange.abort(new Error("the session was closed"));
  }

  async #attempt(
    connection: Client,
    request: OutgoingRequest,
    deadline: number,
  ): Promise<RawResponse | { error: unknown; answered: boolean }> {
    if (this.#closed) return { error: new Error("the session was closed"), answered: false };
    const { limits, requestTimeout } = this.#settings;
    const exchange = new Exchange(connection, request, limits.bodyBytes);
    const timer = setTimeout(
      () => {
        const lacking = exchange.answered ? "the body did not end" : "no answer came";
        exchange.abort(new Error(`it timed out: ${lacking} within ${requestTimeout} ms (requestTimeout)`));
      },
      Math.max(1, Math.ceil(deadline - now())),
    );
    this.#running.add(exchange);
    try {
      return await exchange.response;
    } catch (error) {
      return { error, answered: exchange.answered };
    } finally {
      clearTimeout(timer);
      this.#running.delete(exchange);
    }
  }

  #appAt(url: URL): InProcessApp | undefined {
    const { app, base } = this.#settings.target;
    return url.origin === base.origin ? app : undefined;
  }

  #poolFor(url: URL): ConnectionPool {
    const app = this.#appAt(url);
    if (!app) return networkPool;
    const pool = appPools.get(app) ?? new ConnectionPool();
    appPools.set(app, pool);
    return pool;
  }
}
