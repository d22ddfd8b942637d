// What a browser needs to come to where the simulation is: a page load to start from, and all that has happened since.

import type { Cookie } from "tough-cookie";
import { storeOf } from "../net/cookies/cookies.ts";
import type { PageRequest, PageResponse, SentRequest } from "../net/messages.ts";
import type { NetworkRecorder, ResponseRecorder } from "../net/network-recorder.ts";
import { isAllowed } from "../net/origins.ts";
import { senderOf } from "../net/senders.ts";
import { listUnrun } from "../scripts/wording.ts";
import { requestOf } from "../simulated-tab/history.ts";
import type { SimulatedTab } from "../simulated-tab/simulated-tab.ts";
import type { Page } from "../tab/page.ts";
import type { Viewport } from "../tab/settings.ts";
import type { Intent } from "../tab/tab.ts";
import { Exchange, isChange } from "./exchange.ts";

/** Past a quarter of either, the next page load starts anew. Past the whole, nothing is kept until then. */
const MAX_STEPS = 400;
const MAX_BYTES = 64 * 1024 * 1024;
/** Each costs the browser a navigation. */
const MAX_EARLIER = 10;
const MAX_BLIND = 3;

const TOO_LONG = `more than ${MAX_STEPS} actions or ${MAX_BYTES / 1024 / 1024} MiB have passed since the last full page load`;

/** What the test has done to the cookies between two steps. */
export interface CookieEdit {
  readonly removed: readonly Cookie[];
  readonly added: readonly Cookie[];
}

/** A step that has acted. `hasFailed` if the test went on after its error. */
export interface Played {
  readonly call: unknown;
  readonly step: number;
  readonly hasFailed: boolean;
}

/** A stretch of the visit, from a full page load on. */
export interface Segment {
  /** Undefined before the first page. */
  readonly start: PageResponse | undefined;
  /** The number of the step that loaded it. */
  readonly step: number;
  /** That of the last action before it, whose answers hold for a dialog that the page opens as it loads. */
  readonly intent: Intent | undefined;
  readonly earlier: readonly PageRequest[];
  readonly cookies: readonly Cookie[];
  readonly viewport: Viewport;
  readonly entries: (Played | CookieEdit)[];
  readonly exchanges: Exchange[];
  bytes: number;
  hasChange: boolean;
  hasUnrunScripts: boolean;
  /** Why it cannot be played again, to follow "because". */
  obstacle: string | undefined;
}

const DEAF: ResponseRecorder = { onHead() {}, onData() {}, onEnd() {} };

const both = (one: ResponseRecorder, other: ResponseRecorder): ResponseRecorder => ({
  onHead: (head) => void [one.onHead(head), other.onHead(head)],
  onData: (chunk) => void [one.onData(chunk), other.onData(chunk)],
  onEnd: (error) => void [one.onEnd(error), other.onEnd(error)],
});

/** Hears all that a simulated tab sends, and passes it on to the session's own recorder. */
export class Journal implements NetworkRecorder {
  next: NetworkRecorder | undefined;
  /** The number of the running step. */
  step = 0;
  /** As it was when the running step began to act. */
  segment: Segment;
  /** The segment that the running step's action has begun. The step may yet have to be done again, from the old one. */
  newSegment: Segment | undefined;
  /** That of the last action. */
  intent: Intent | undefined;
  hasActed = false;
  isInAction = false;
  /** The test itself is sending, which no browser will repeat. */
  isAside = false;
  /** The last changes that went out from a page whose scripts did not run. */
  blind: readonly { readonly exchange: Pick<Exchange, "isRepeated">; readonly words: string }[] = [];
  readonly #tab: SimulatedTab;
  /** As the simulation last left them. */
  #cookies: readonly Cookie[];

  constructor(tab: SimulatedTab) {
    this.#tab = tab;
    this.#cookies = this.#inJar();
    this.segment = this.#segmentFrom(undefined);
  }

  get latest(): Segment {
    return this.newSegment ?? this.segment;
  }

  /** Whether a request of the running step came to nothing. */
  get hasFault(): boolean {
    return this.segment.exchanges.some(({ step, error }) => step === this.step && error);
  }

  beginStep(): void {
    this.step++;
    this.hasActed = false;
    this.noteCookieEdits();
  }

  beginAction(): void {
    // A step is played whole or not at all, so no segment can begin between two of its actions.
    if (this.newSegment) this.segment.hasChange = true;
    this.newSegment = undefined;
    this.hasActed = true;
    this.isInAction = true;
  }

  endStep(call: unknown, hasFailed: boolean): void {
    if (this.newSegment) this.#moveOn(this.newSegment);
    else if (this.hasActed && !this.segment.obstacle) this.segment.entries.push({ call, step: this.step, hasFailed });
    if (this.segment.entries.length > MAX_STEPS) this.#giveUp(this.segment, TOO_LONG);
    this.hasActed = false;
  }

  /** All that has happened to the cookies so far is the simulation's doing. */
  ownCookies(): void {
    if (!this.isAside) this.#cookies = this.#inJar();
  }

  noteCookieEdits(): void {
    const [before, now] = [this.#cookies, this.#inJar()];
    const removed = before.filter((cookie) => !now.includes(cookie));
    const added = now.filter((cookie) => !before.includes(cookie));
    if (removed.length + added.length > 0) this.latest.entries.push({ removed, added });
    this.#cookies = now;
  }

  /** A page has been loaded in full. It begins a segment if a change has been sent since the last one began, or no action led to it. */
  loaded(page: Page): void {
    const { start, hasChange, obstacle, entries, bytes } = this.latest;
    const isLong = entries.length > MAX_STEPS / 4 || bytes > MAX_BYTES / 4;
    // A browser cannot be given entries to go forward to.
    const isDue = (hasChange || isLong) && !this.#tab.history.peek(1);
    if (start && !obstacle && !isDue && this.isInAction) return;
    this.#cookies = this.#inJar();
    const segment = this.#segmentFrom(page.response);
    if (this.hasActed) this.newSegment = segment;
    else this.#moveOn(segment);
  }

  request(url: URL, request: SentRequest): ResponseRecorder {
    const other = this.next?.request(url, request);
    const segments = this.newSegment ? [this.segment, this.newSegment] : [this.segment];
    if (isChange(request)) for (const segment of segments) segment.hasChange = true;
    const isOfPage = isChange(request) || senderOf(request.headers) || request.headers.accept === "text/event-stream";
    if (this.isAside || request.upgrade || !isOfPage) return other ?? DEAF;
    const exchange = new Exchange(url, request, this.step, this.isInAction);
    if (exchange.isChange) this.#noteIfBlind(exchange);
    const keeping = segments.filter(({ obstacle }) => !obstacle);
    if (keeping.length === 0) return other ?? DEAF;
    for (const segment of keeping) segment.exchanges.push(exchange);
    // Bound, since a closure that is assigned to a property would keep the pages from dying young.
    exchange.onGrow = this.#grow.bind(this, keeping);
    exchange.onGrow(request.body?.length ?? 0);
    return other ? both(exchange, other) : exchange;
  }

  message(address: string, isSent: boolean, data: unknown): void {
    this.next?.message(address, isSent, data);
  }

  carriedEvent(address: string): void {
    const obstacle = `the socket ${new URL(address).pathname} has carried an event`;
    for (const segment of [this.segment, this.latest]) this.#giveUp(segment, obstacle);
  }

  problem(summary: string, text?: string): void {
    this.next?.problem(summary, text);
  }

  #grow(segments: readonly Segment[], bytes: number): void {
    for (const segment of segments) {
      segment.bytes += bytes;
      if (segment.bytes > MAX_BYTES) this.#giveUp(segment, TOO_LONG);
    }
  }

  #noteIfBlind(exchange: Exchange): void {
    const { page } = this.#tab;
    const unrun = page && listUnrun(page);
    if (!unrun) return;
    const words = `${exchange.request.method} ${exchange.url.pathname} was sent from a page whose scripts did not run: ${unrun}.`;
    this.blind = [...this.blind.filter((each) => each.words !== words), { exchange, words }].slice(-MAX_BLIND);
  }

  #moveOn(segment: Segment): void {
    for (const exchange of this.segment.exchanges) if (!segment.exchanges.includes(exchange)) exchange.forget();
    this.segment = segment;
    this.newSegment = undefined;
  }

  #giveUp(segment: Segment, obstacle: string): void {
    segment.obstacle ??= obstacle;
    segment.entries.length = 0;
    for (const exchange of segment.exchanges.splice(0))
      if (!this.latest.exchanges.includes(exchange)) exchange.forget();
  }

  #inJar(): readonly Cookie[] {
    return storeOf(this.#tab.jar).current();
  }

  #segmentFrom(response: PageResponse | undefined): Segment {
    const { settings, history } = this.#tab;
    return {
      start: response,
      step: this.step,
      intent: this.intent,
      earlier: history.earlier
        .slice(-MAX_EARLIER)
        .map(requestOf)
        .filter(({ url }) => isAllowed(settings, url)),
      cookies: this.#cookies,
      viewport: { ...settings.viewport },
      entries: [],
      exchanges: [],
      bytes: 0,
      hasChange: false,
      hasUnrunScripts: false,
      obstacle: undefined,
    };
  }
}
