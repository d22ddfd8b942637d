import type { NetworkSettings } from "../net/settings.ts";

/** How a session connects to live pages. */
export interface LiveOptions {
  /** Where the server mounts its live socket. Default: `"/live"`. */
  socketPath?: string;
  /** Connect params, as `new LiveSocket(…, { params })` gives them. `_csrf_token` is added from the page. */
  params?: Record<string, unknown>;
  /** When the server ends the socket, reconnects and joins again as a browser does. Default: `false`, a `LiveError`. */
  reconnect?: boolean;
}

/** A session's options, checked and with their defaults filled in. */
export interface Settings extends NetworkSettings {
  readonly timeout: number;
  readonly validate: boolean;
  readonly live: false | LiveOptions;
}
