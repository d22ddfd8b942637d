import { timersAreFaked } from "../../support/clock.ts";
import type { ContextHolder } from "../async-context.ts";
import { callersContext } from "../async-context.ts";
import { type buildConnector, Client } from "./undici-client.ts";

/** Long enough to carry a test from step to step; too short to meet a server's idle time-out or to hold up its close(). */
const IDLE_MS = 100;

/** As much as Chromium takes. */
export const MAX_HEADER_BYTES = 256 * 1024;

type ConnectorFactory = (signal: AbortSignal, holder: ContextHolder) => buildConnector.connector;

/** A connection to one origin, for one request at a time. */
class Connection implements ContextHolder {
  readonly client: Client;
  /** How many responses it has carried. */
  responses = 0;
  context = callersContext();
  readonly #aborter = new AbortController();

  constructor(origin: string, connector: ConnectorFactory) {
    // The session's own deadline covers the whole exchange, so undici's time-outs are off.
    this.client = new Client(origin, {
      connect: connector(this.#aborter.signal, this),
      headersTimeout: 0,
      bodyTimeout: 0,
      keepAliveTimeout: IDLE_MS,
      keepAliveMaxTimeout: IDLE_MS,
      maxHeaderSize: MAX_HEADER_BYTES,
    });
  }

  close(): void {
    const { connected } = this.client.stats;
    void this.client.destroy();
    // undici leaves a socket open that is still connecting or shaking hands.
    if (!connected) this.#aborter.abort();
  }
}

/**
 * Idle connections by route. Sessions share them, since opening one costs more than a request;
 * a connection carries no cookie, header or async context from one request to the next.
 */
export class ConnectionPool {
  readonly #idle = new Map<string, Connection[]>();

  /**
   * An open connection that nobody is using, if there is one. Some servers close after each response
   * without saying so, and so a request that cannot be repeated gets only one that has been reused before.
   */
  take(route: string, isRepeatable: boolean): Connection | undefined {
    const idle = timersAreFaked() ? undefined : this.#idle.get(route);
    const connection = idle?.findLast(({ responses }) => isRepeatable || responses > 1);
    if (connection) this.#forget(route, connection);
    return connection;
  }

  open(route: string, origin: string, connector: ConnectorFactory): Connection {
    const connection = new Connection(origin, connector);
    connection.client.on("disconnect", () => {
      connection.responses = 0;
      this.#forget(route, connection);
    });
    return connection;
  }

  /** Takes back a connection whose response has ended. */
  release(route: string, connection: Connection): void {
    connection.responses++;
    if (timersAreFaked() || !connection.client.stats.connected) void connection.client.destroy();
    else this.#idle.set(route, [...(this.#idle.get(route) ?? []), connection]);
  }

  #forget(route: string, connection: Connection): void {
    const others = this.#idle.get(route)?.filter((other) => other !== connection) ?? [];
    if (others.length > 0) this.#idle.set(route, others);
    else this.#idle.delete(route);
  }
}
