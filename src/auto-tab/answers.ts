// The answers that the simulation got, and how the proxy gives them to a browser that asks again.

import { BrowserError } from "../errors/errors.ts";
import { lines } from "../errors/wording.ts";
import type { Playback, StandIn } from "../net/connections/stream.ts";
import type { SentRequest } from "../net/messages.ts";
import { now } from "../support/clock.ts";
import { Signal } from "../support/signal.ts";
import type { Exchange } from "./exchange.ts";
import { describeRequests, isChange, keyOf } from "./exchange.ts";

/** How long a change that the simulation never sent waits for the one that it did. If that stays away, this is its altered form. */
const ALTERED_AFTER_MS = 1000;

export const USE_A_BROWSER_THROUGHOUT = "To run the whole test in a browser, set the option browser: true.";

export class KeptAnswers implements StandIn {
  /** The step that the browser is at. */
  step = -1;
  /** Set once the browser has altered or omitted a change. */
  failure: Error | undefined;
  #unused: Exchange[];
  readonly #signal = new Signal();

  constructor(exchanges: readonly Exchange[]) {
    this.#unused = exchanges.filter((exchange) => exchange.isWorthKeeping);
  }

  async answer(url: URL, request: SentRequest): Promise<Playback | undefined> {
    const key = keyOf(url, request);
    const same = this.#unused.filter((exchange) => exchange.key === key);
    // A later step's page may show what has yet to happen, and an earlier one's may have come from the browser's cache.
    const kept =
      same.find(({ isChange, isPoll, step }) => isChange || isPoll || step === this.step) ??
      same.findLast(({ step }) => step < this.step);
    if (kept) {
      this.#unused = this.#unused.filter((exchange) => exchange !== kept);
      this.#signal.wake();
      return (listener) => kept.play(listener);
    }
    if (!isChange(request)) return undefined;
    const [rival] = await this.#outstanding(({ isChange }) => isChange, ALTERED_AFTER_MS);
    if (!rival && !this.failure) return undefined;
    if (rival) this.#fail(rival, { url, request });
    return (listener) => {
      void Promise.resolve().then(() => listener.onError(new Error("it was kept from the app")));
      return { close() {}, resume() {} };
    };
  }

  /** Waits until the browser has sent the changes of the steps so far and, with `polls`, what the page asked for by itself. */
  async catchUp(patience: number, polls: boolean): Promise<void> {
    const missed = await this.#outstanding(({ isChange, isPoll }) => isChange || (polls && isPoll), patience);
    const omitted = missed.find(({ isChange }) => isChange);
    if (omitted) this.#fail(omitted, undefined);
    this.#unused = this.#unused.filter((exchange) => !missed.includes(exchange));
    if (this.failure) throw this.failure;
  }

  /** Those that are due and have not been asked for, once none has been for this long. */
  async #outstanding(counts: (exchange: Exchange) => boolean, patience: number): Promise<Exchange[]> {
    for (let deadline = now() + patience, before = Infinity; ; ) {
      const due = this.#unused.filter((exchange) => exchange.step <= this.step && counts(exchange));
      if (due.length < before) deadline = now() + patience;
      before = due.length;
      if (due.length === 0 || this.failure || now() >= deadline) return due;
      await this.#signal.wait(deadline - now());
    }
  }

  #fail(sent: Exchange, instead: Pick<Exchange, "url" | "request"> | undefined): void {
    const [own, other] = describeRequests(sent, instead);
    this.failure ??= new BrowserError(
      lines(
        `The browser that took over ${instead ? "alters" : "omits"} a change that the app has already heard. ${USE_A_BROWSER_THROUGHOUT}`,
        `Sent without a browser: ${own}`,
        `The browser would send: ${other ?? "nothing"}`,
      ),
    );
    this.#signal.wake();
  }
}
