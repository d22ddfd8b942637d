import type { BrowsingContext } from "../default-actions/browsing-context.ts";
import { PageEvents } from "../default-actions/page-events.ts";
import type { Driver, DriverFactory, DriverHost } from "../drivers/driver.ts";
import { Signal } from "../support/signal.ts";
import type { Page } from "../tab/page.ts";

const INSTANT_POLLS = 20;
const POLL_PAUSE_MS = 50;

/** A page with its drivers. */
export class OpenPage {
  readonly page: Page;
  readonly events: PageEvents;
  readonly drivers: readonly Driver[];
  readonly #signal = new Signal();
  /** The polls of the present wait, and whether the next `settle` is still part of that. */
  #polls = 0;
  #isWaiting = false;
  #isDrawn = false;

  constructor(context: BrowsingContext, page: Page, factories: readonly DriverFactory[]) {
    const drivers: Driver[] = [];
    page.document.maxDepth = context.settings.limits.depth;
    this.page = page;
    this.drivers = drivers;
    this.events = new PageEvents(context, page, drivers);
    const host: DriverHost = { context, page, events: this.events, signal: this.#signal };
    for (const create of factories) drivers.push(create(host));
    for (const driver of drivers) driver.start?.();
  }

  /** Whether any of its drivers has this trait. */
  has(trait: "isLiveView" | "holdsConnection" | "canCrash" | "isBusy"): boolean {
    return this.drivers.some((driver) => driver[trait]);
  }

  async settle(): Promise<void> {
    if (!this.#isWaiting) this.#polls = 0;
    this.#isWaiting = false;
    do {
      for (const driver of this.drivers) if (driver.settle) await driver.settle();
    } while (this.#draw() || this.events.fixFocus() || this.has("isBusy"));
  }

  async nextChange(milliseconds: number, maxDelay: number): Promise<boolean> {
    const poll = this.drivers.map((driver) => driver.nextPoll?.(maxDelay)).find(Boolean);
    if (!poll) return this.has("holdsConnection") && this.#signal.wait(milliseconds);
    // A server that works in real time needs some, and must not be flooded meanwhile.
    const isPushed = this.#polls++ >= INSTANT_POLLS && (await this.#signal.wait(Math.min(milliseconds, POLL_PAUSE_MS)));
    if (!isPushed) poll();
    this.#isWaiting = true;
    return true;
  }

  close(): void {
    for (const driver of this.drivers) driver.close?.();
  }

  /** Gives whether the page may change. A live view joins after a browser has drawn it, and so hears no focus of that. */
  #draw(): boolean {
    if (this.#isDrawn) return false;
    this.#isDrawn = true;
    return !this.has("isLiveView") && this.events.autofocus();
  }
}
