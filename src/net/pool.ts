import { type buildConnector, Client } from "undici";
import { timersAreFaked } from "../support/clock.ts";

/** Long enough to carry a test from step to step; too short to meet a server's idle time-out or to hold up its close(). */
const IDLE_MS = 100;

/**
 * Idle connections by route. Sessions share them, since opening one costs more than a request;
 * a connection carries no cookie or header from one request to the next.
 */
export class ConnectionPool {
  readonly #idle = new Map<string, Client[]>();

  /** An open connection that nobody is using, if there is one. */
  take(route: string): Client | undefined {
    const connection = timersAreFaked() ? undefined : this.#idle.get(route)?.at(-1);
    if (connection) this.#forget(route, connection);
    return connection;
  }

  open(route: string, origin: string, connect: buildConnector.connector): Client {
    // The session's own deadline covers the whole exchange, so undici's time-outs are off.
    const connection = new Client(origin, {
      connect,
      headersTimeout: 0,
      bodyTimeout: 0,
      keepAliveTimeout: IDLE_MS,
      keepAliveMaxTimeout: IDLE_MS,
      maxHeaderSize: 256 * 1024,
    });
    return connection.on("disconnect", () => this.#forget(route, connection));
  }

  release(route: string, connection: Client): void {
    if (timersAreFaked() || !connection.stats.connected) void connection.destroy();
    else this.#idle.set(route, [...(this.#idle.get(route) ?? []), connection]);
  }

  #forget(route: string, connection: Client): void {
    const others = this.#idle.get(route)?.filter((other) => other !== connection) ?? [];
    if (others.length > 0) this.#idle.set(route, others);
    else this.#idle.delete(route);
  }
}
