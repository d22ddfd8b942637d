/** A WebSocket or a library's stand-in for one. */
export interface Connection {
  send(data: string): void;
  /** Hands the page's client a message as if it had come from the server. */
  deliver(data: string): void;
}

export interface ConnectionListener {
  opened(): void;
  sent(data: unknown): void;
  received(data: unknown): void;
  closed(): void;
}

/** All that the agent knows of one library. Each member is asked on every page, whether that has the library or not. */
export interface Library {
  /** Whether it says that it is at work. It may never stop saying so, and is believed for a while. */
  seemsBusy?(): boolean;
  /** What it waits for that is sure to end. Completes "waiting for …". */
  awaits?(): string | undefined;
  /** The milliseconds for which the markup at `element` has it put an event off. */
  delayAt?(element: Element): number;
  /** Gives whether the request is the library's way of keeping a connection, which no step waits for. */
  claimsRequest?(url: string, request: XMLHttpRequest, body: unknown): boolean;
  watchSocket?(url: string, connection: Connection): ConnectionListener | undefined;
}
