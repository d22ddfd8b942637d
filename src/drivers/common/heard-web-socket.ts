import { WebSocket, type WebSocketInit } from "undici";

/**
 * A WebSocket whose events go to one function. Listeners would not do: under jsdom undici's events are of jsdom's
 * class, which Node's EventTarget refuses. Its test fails if undici stops raising them through `dispatchEvent`.
 */
export class HeardWebSocket extends WebSocket {
  readonly #hear: (event: Event) => void;

  constructor(url: URL, init: WebSocketInit, hear: (event: Event) => void) {
    super(url.href.replace(/^http/, "ws"), init);
    this.#hear = hear;
  }

  override dispatchEvent(event: Event): boolean {
    this.#hear(event);
    return true;
  }
}
