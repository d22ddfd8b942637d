import { messageOf } from "../../../errors/errors.ts";
import { now } from "../../../support/clock.ts";
import type { Signal } from "../../../support/signal.ts";
import { PendingWork } from "../../common/pending-work.ts";
import type { DriverHost } from "../../driver.ts";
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
  readonly #signal: Signal;
  readonly #work: PendingWork;
  readonly #patience: number;
  readonly #views: () => Iterable<Orderable>;
  /** Channels whose round trip is under way. */
  readonly #asked = new Set<Channel>();
  #mayHaveMore = false;

  constructor(socket: LiveSocket, { signal, context: { settings } }: DriverHost, views: () => Iterable<Orderable>) {
    this.#socket = socket;
    this.#signal = signal;
    this.#work = new PendingWork(signal, settings.requestTimeout);
    this.#patience = Math.max(settings.timeout, MIN_PATIENCE_MS);
    this.#views = views;
  }

  get isBusy(): boolean {
    return this.#socket.isBusy || this.#work.isBusy;
  }

  /** Notes that a view may have queued work for itself, whose result the step should see. */
  expectMore(): void {
    this.#mayHaveMore = true;
  }

  /** Gives a long upload the whole time-out again. */
  extend(): void {
    this.#work.extend();
  }

  /** Makes the step wait for work that spans several replies. */
  track(task: Promise<unknown>): void {
    this.#work.track(task.catch((error: unknown) => this.#socket.fail(`an upload failed: ${messageOf(error)}`, error)));
  }

  async settle(): Promise<void> {
    const socket = this.#socket;
    this.extend();
    for (let trips = 0; ; trips++) {
      await this.#work.finish(socket);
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
    const patience = Math.min(this.#work.deadline, now() + this.#patience);
    while (awaited.size > 0 && now() < patience) await this.#signal.wait(patience - now());
    if (awaited.size === 0 && socket.unasked !== unaskedBefore) this.expectMore();
    else if (awaited.size > 0) this.extend();
  }
}
