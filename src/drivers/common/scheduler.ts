import type { Element } from "domhandler";
import { NestingError } from "../../dom/depth.ts";
import { documentOf } from "../../dom/nodes.ts";
import { isDisplayed } from "../../dom/visibility.ts";
import { NavigationError } from "../../errors/errors.ts";
import type { PageRequest, PageResponse } from "../../net/messages.ts";
import { withoutCredentials } from "../../net/urls.ts";
import { clearTimeout, nextTurn, setTimeout } from "../../support/clock.ts";
import type { DriverHost } from "../driver.ts";

/** Undoes what gave it, if that is still possible. */
export type Cancel = () => void;

/** Requests go out one by one, so that a server sees them in the same order each time. None waits longer than this for its turn. */
const TURN_MS = 50;
/** A step waits this long for the head of a standing stream. A server may send none before its first event. */
const HEAD_MS = 100;
/** No step in a browser would wait longer unasked, so a longer delay is a poll in all but name. */
const MAX_DELAY_MS = 5000;
/** A person sees what waits this long before it loads something, such as a notice that removes itself. */
const NOTICEABLE_MS = 1000;
/** After this many requests in a row, whatever would load still more by itself is taken for an endless feed. */
const FEED_LINKS = 5;
/** The time that scrolling to the end of a feed takes, so that other polls get their turn. */
const SCROLL_MS = 100;
/** A chain that branches is stopped at this many requests for each link that `limits.chain` allows. */
const BREADTH = 50;

export interface Answering {
  answered(response: PageResponse): void;
  /** Without this, a request that fails makes the step fail. */
  failed?(error: unknown): void;
  /** It was answered, has failed or was cancelled. */
  ended?(): void;
}

interface ScheduledRequest {
  readonly request: PageRequest;
  readonly answering: Answering;
  /** How many requests have led to it. */
  readonly link: number;
  isSent: boolean;
  /** Ends a standing request that has been sent. */
  abort: Cancel | undefined;
  outcome: undefined | { response: PageResponse } | { error: unknown };
}

interface Timer {
  readonly due: number;
  readonly link: number;
  /** How long the page stays as it is until then. Repeating timers have 0: nothing lasts on their account. */
  readonly delay: number;
  readonly act: () => void;
}

function soonest(timers: ReadonlySet<Timer>, maxDelay = Infinity): Timer | undefined {
  let best: Timer | undefined;
  for (const timer of timers) if (timer.delay <= maxDelay && (!best || timer.due < best.due)) best = timer;
  return best;
}

/**
 * What a script has under way: requests, timers, and elements that wait to be seen. The server seems to answer in no
 * time, so a delay runs out only when no request is left. Nothing is sent outside a step.
 */
export class Scheduler {
  readonly #host: DriverHost;
  readonly #requests = new Set<ScheduledRequest>();
  readonly #delays = new Set<Timer>();
  readonly #polls = new Set<Timer>();
  readonly #watched = new Set<{ element: Element; isSeen: boolean; appeared: () => void }>();
  /** The addresses that delayed loads have asked for since the page was last at rest. */
  readonly #loaded = new Set<string>();
  readonly #soon: (() => void)[] = [];
  readonly #connections = new Set<Cancel>();
  /** Connections that are being made, each with its own time-out. */
  #opening = 0;
  #time = 0;
  #link = 0;
  #failure: { readonly error: unknown } | undefined;
  readonly #onChange: () => void;

  /** `onChange` runs whenever the page may have changed, before anything is sent. */
  constructor(host: DriverHost, onChange: () => void) {
    this.#host = host;
    this.#onChange = onChange;
  }

  get isBusy(): boolean {
    return this.#requests.size > 0 || this.#delays.size > 0 || this.#opening > 0 || this.#failure !== undefined;
  }

  get isConnected(): boolean {
    return this.#connections.size > 0;
  }

  send(request: PageRequest, answering: Answering): Cancel {
    const scheduled: ScheduledRequest = {
      request,
      answering,
      link: this.#link + 1,
      isSent: false,
      abort: undefined,
      outcome: undefined,
    };
    this.#requests.add(scheduled);
    return () => {
      const { abort } = scheduled;
      if (!this.#requests.delete(scheduled) && !(abort && this.#connections.has(abort))) return;
      abort?.();
      answering.ended?.();
    };
  }

  after(milliseconds: number, act: () => void): Cancel {
    if (milliseconds > MAX_DELAY_MS) return this.#schedule(this.#polls, milliseconds, act, 0, milliseconds);
    return this.#schedule(this.#delays, milliseconds, act, this.#link);
  }

  /** As `after`, for what asks for `address` by itself once it is on the page. If that is late or repeats itself, it is a poll. */
  afterLoad(milliseconds: number, address: string, act: () => void): Cancel {
    const path = address.replace(/\?.*/s, "");
    const load = (): void => {
      this.#loaded.add(path);
      act();
    };
    const isPoll = milliseconds >= NOTICEABLE_MS || this.#loaded.has(path) || this.#link >= FEED_LINKS;
    return isPoll ? this.#schedule(this.#polls, milliseconds, load, 0, milliseconds) : this.after(milliseconds, load);
  }

  /** Calls `act` once the visitor has scrolled this far: at once or, in an endless feed, while a step waits. */
  onceScrolledTo(act: () => void): Cancel {
    if (this.#link >= FEED_LINKS) return this.#schedule(this.#polls, SCROLL_MS, act, FEED_LINKS);
    act();
    return () => {};
  }

  /** As `after`, but without a delay it acts at once. */
  afterAny(milliseconds: number, act: () => void): void {
    if (milliseconds > 0) this.after(milliseconds, act);
    else act();
  }

  /** As `after`, but the time passes only while a step waits for the page to change. */
  whileWaiting(milliseconds: number, act: () => void): Cancel {
    return this.#schedule(this.#polls, milliseconds, act, 0);
  }

  /** Calls `act` at each interval, as `whileWaiting` counts it, for as long as `element` is on the page. */
  every(milliseconds: number, element: Element, act: () => void): Cancel {
    const tick = (): void => {
      if (!documentOf(element)) return;
      cancel = this.whileWaiting(milliseconds, tick);
      act();
    };
    let cancel = this.whileWaiting(milliseconds, tick);
    return () => cancel();
  }

  /** Calls `appeared` each time that `element` comes into view. There is no layout: what is displayed is in view. */
  watch(element: Element, appeared: () => void): Cancel {
    const watched = { element, isSeen: false, appeared };
    const cancel = this.onceScrolledTo(() => this.#watched.add(watched));
    return () => {
      cancel();
      this.#watched.delete(watched);
    };
  }

  /** Keeps a connection until the page is left. What it gives forgets it. */
  keep(close: Cancel): Cancel {
    this.#connections.add(close);
    return () => void this.#connections.delete(close);
  }

  /** Makes the step wait until the function that it gives is called. */
  hold(): Cancel {
    let isHeld = true;
    this.#opening++;
    return () => {
      if (isHeld) this.#opening--;
      isHeld = false;
      this.#host.signal.wake();
    };
  }

  /** Runs what the server has pushed, and wakes a step that waits for it. */
  pushed(act: () => void): void {
    this.#run(0, act);
    this.#host.signal.wake();
  }

  /** Runs `act` after the present event, before anything is sent. */
  soon(act: () => void): void {
    this.#soon.push(act);
  }

  /** Runs `act`, and makes the step fail with what it throws. Gives whether it went well. */
  attempt(act: () => unknown): boolean {
    try {
      act();
      return true;
    } catch (error) {
      this.fail(error);
      return false;
    }
  }

  /** Fails the step once the page is at rest, or else the next step. */
  fail(error: unknown): void {
    const isTooDeep = error instanceof NestingError;
    this.#failure ??= {
      error: isTooDeep ? new NavigationError(`An update of the page failed: ${error.message}.`) : error,
    };
  }

  /** Gives what lets the poll run that is due first, of those with no longer delay than this. */
  nextPoll(maxDelay: number): (() => void) | undefined {
    return soonest(this.#polls, maxDelay) && (() => void this.#fire(this.#polls, maxDelay));
  }

  async settle(): Promise<void> {
    const { chain } = this.#host.context.settings.limits;
    let hasListened = false;
    let drawnDuring = 0;
    for (let answered = 0; ; ) {
      for (let act = this.#soon.shift(); act; act = this.#soon.shift()) this.attempt(act);
      this.attempt(this.#onChange);
      const [first] = this.#requests;
      if (first && (first.link > chain || answered > chain * BREADTH)) this.#stopChain(first, chain);
      else if (first && first.link !== drawnDuring) {
        // A browser draws the page during a round trip, but not between answers that come together.
        drawnDuring = first.link;
        this.#look();
      } else if (first?.outcome) {
        answered++;
        hasListened = false;
        this.#finish(first);
      } else if (first || this.#opening > 0) await this.#sendNext();
      else if (this.#look() || this.#fire(this.#delays)) hasListened = false;
      else if (hasListened || !this.isConnected) break;
      else {
        // What the server pushed as it answered is already on its way.
        await nextTurn();
        await nextTurn();
        hasListened = true;
      }
    }
    const failure = this.#failure;
    this.#failure = undefined;
    this.#link = 0;
    this.#loaded.clear();
    if (failure) throw failure.error;
  }

  close(): void {
    for (const close of this.#connections) close();
    for (const pending of [this.#requests, this.#delays, this.#polls, this.#watched, this.#connections])
      pending.clear();
    this.#host.signal.wake();
  }

  #schedule(timers: Set<Timer>, milliseconds: number, act: () => void, link: number, delay = 0): Cancel {
    const timer = { due: this.#time + milliseconds, link, delay, act };
    timers.add(timer);
    return () => void timers.delete(timer);
  }

  #fire(timers: Set<Timer>, maxDelay?: number): boolean {
    const timer = soonest(timers, maxDelay);
    if (!timer) return false;
    timers.delete(timer);
    this.#time = Math.max(this.#time, timer.due);
    this.#run(timer.link, timer.act);
    return true;
  }

  /** Gives whether anything has come into view. */
  #look(): boolean {
    if (this.#watched.size === 0) return false;
    const appeared = [...this.#watched].filter((watched) => {
      const wasSeen = watched.isSeen;
      if (!documentOf(watched.element)) this.#watched.delete(watched);
      else watched.isSeen = isDisplayed(watched.element);
      return watched.isSeen && !wasSeen;
    });
    for (const watched of appeared) this.#run(this.#link, watched.appeared);
    return appeared.length > 0;
  }

  #run(link: number, act: () => void): void {
    this.#link = link;
    this.attempt(act);
  }

  #sendNext(): Promise<unknown> {
    const { context, signal } = this.#host;
    const [scheduled, next] = [...this.#requests].filter(({ isSent }) => !isSent);
    if (scheduled) this.#dispatch(scheduled);
    // A request has its own time-out.
    return signal.wait(next ? TURN_MS : scheduled ? Infinity : context.settings.requestTimeout);
  }

  #dispatch(scheduled: ScheduledRequest): void {
    const { context, signal } = this.#host;
    const { request } = scheduled;
    const aborter = request.isStanding ? new AbortController() : undefined;
    let patience: NodeJS.Timeout | undefined;
    const onSent = (): void => {
      patience ??= setTimeout(() => {
        if (this.#requests.delete(scheduled)) signal.wake();
      }, HEAD_MS);
    };
    const release = (): boolean => {
      clearTimeout(patience);
      return scheduled.abort !== undefined && this.#connections.delete(scheduled.abort);
    };
    const end = (outcome: NonNullable<ScheduledRequest["outcome"]>): void => {
      const isStanding = release();
      scheduled.outcome = outcome;
      if (this.#requests.has(scheduled)) signal.wake();
      else if (isStanding) this.pushed(() => this.#finish(scheduled));
      else if ("response" in outcome) outcome.response.open?.close();
    };
    scheduled.isSent = true;
    if (aborter) {
      scheduled.abort = () => {
        release();
        aborter.abort();
      };
      this.keep(scheduled.abort);
    }
    context.fetch(aborter ? { ...request, waiter: { signal: aborter.signal, onSent } } : request).then(
      (response) => end({ response }),
      (error: unknown) => end({ error }),
    );
  }

  #finish(scheduled: ScheduledRequest): void {
    const { outcome, answering, link } = scheduled;
    this.#requests.delete(scheduled);
    if (outcome && "response" in outcome) this.#run(link, () => answering.answered(outcome.response));
    else if (answering.failed) this.#run(link, () => answering.failed?.(outcome?.error));
    else this.fail(outcome?.error);
    this.#run(link, () => answering.ended?.());
  }

  #stopChain({ request: { method, url } }: ScheduledRequest, limit: number): void {
    const chain = `more than ${limit} requests in a row, each set off by the answer to the last (limits.chain)`;
    const cause = "An answer that always brings another `load` or frame never ends.";
    this.fail(
      new NavigationError(`The page made ${chain}. The next was ${method} ${withoutCredentials(url).href}. ${cause}`),
    );
    const dropped = [...this.#requests];
    this.#requests.clear();
    for (const { abort } of dropped) abort?.();
    for (const { answering } of dropped) this.#run(0, () => answering.ended?.());
    for (const pending of [this.#requests, this.#delays]) pending.clear();
  }
}
