import { now } from "../../../support/clock.ts";
import type { Settings } from "../../driver.ts";
import type { Channel } from "./channel.ts";
import { type LiveSocket, SOCKET_CHANNEL } from "./socket.ts";

/** A view that messages itself without end must not hold up a step. */
const MAX_ROUND_TRIPS = 5;
const MIN_PATIENCE_MS = 1000;

/** A channel whose server may have more to say. */
export interface Orderable extends Channel {
  readonly dialect: { readonly acknowledgesCids: boolean };
}

/** Decides when a step on a live page is over. */
export class Settler {
  /** Counts the times that the page has come to rest. */
  rests = 0;

  readonly #socket: LiveSocket;
  readonly #settings: Settings;
  readonly #views: () => Iterable<Orderable>;
  /** Channels whose round trip is under way. */
  readonly #asked = new Set<Channel>();
  #tasks = 0;
  #deadline = 0;
  #mayHaveMore = false;

  constructor(socket: LiveSocket, settings: Settings, views: () => Iterable<Orderable>) {
    this.#socket = socket;
    this.#settings = settings;
    this.#views = views;
  }

  /** Notes that a view may have queued work for itself, whose result the step should see. */
  expectMore(): void {
    this.#mayHaveMore = true;
  }

  /** Gives a long upload the whole time-out again. */
  extend(): void {
    this.#deadline = now() + this.#settings.requestTimeout;
  }

  /** Makes the step wait for work that spans several replies. */
  track(task: Promise<unknown>): void {
    this.#tasks++;
    task
      .catch((error: unknown) => this.#socket.fail(`an upload failed: ${(error as Error).message}`, error))
      .finally(() => {
        this.#tasks--;
        this.#socket.wake();
      });
  }

  async settle(): Promise<void> {
    const socket = this.#socket;
    this.extend();
    for (let trips = 0; ; trips++) {
      while (socket.isBusy || this.#tasks > 0) {
        const left = this.#deadline - now();
        if (left <= 0) socket.failForTime(this.#settings.requestTimeout);
        await socket.wait(Math.max(left, 1));
      }
      socket.check();
      const asks = this.#mayHaveMore && trips < MAX_ROUND_TRIPS;
      this.#mayHaveMore = false;
      if (!asks) break;
      await this.#roundTrip();
    }
    this.rests++;
  }

  /**
   * A view takes its messages in order, so its answer to one more comes after whatever it had sent itself.
   * Giving up no components is the one message that changes nothing.
   */
  async #roundTrip(): Promise<void> {
    const socket = this.#socket;
    const unaskedBefore = socket.unasked;
    const awaited = new Set<Channel>();
    for (const view of this.#views()) {
      const channel = view.dialect.acknowledgesCids ? view : SOCKET_CHANNEL;
      if (this.#asked.has(channel) || !socket.isJoined(view)) continue;
      this.#asked.add(channel);
      awaited.add(channel);
      const onReply = (): void => {
        this.#asked.delete(channel);
        awaited.delete(channel);
      };
      const message =
        channel === view ? { event: "cids_will_destroy", payload: { cids: [] } } : { event: "heartbeat", payload: {} };
      socket.push(channel, { ...message, about: "a round trip", optional: true, onReply });
    }
    // A view that is busy for longer is left to it, as a person would go on with the page as it is.
    const patience = Math.min(this.#deadline, now() + Math.max(this.#settings.timeout, MIN_PATIENCE_MS));
    while (awaited.size > 0 && now() < patience) await socket.wait(patience - now());
    if (awaited.size === 0 && socket.unasked !== unaskedBefore) this.expectMore();
    else if (awaited.size > 0) this.extend();
  }
}
