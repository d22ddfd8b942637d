import type { Download as BrowserDownload, Request } from "playwright-core";
import { ForeignFailure } from "../errors/errors.ts";
import { list } from "../errors/wording.ts";
import type { PageResponse } from "../net/messages.ts";
import { isAllowed } from "../net/origins.ts";
import type { NetworkSettings } from "../net/settings.ts";
import { isHttp, parseUrl, withoutFragment } from "../net/urls.ts";
import { setNewest } from "../support/objects.ts";
import type { Signal } from "../support/signal.ts";
import type { Purpose, RelayListener } from "./proxy/relay.ts";

/** Enough for the way back through a history, where the browser may not ask again. */
const MAX_KEPT_PAGES = 50;
const MAX_LISTED = 100;

/** A top-level navigation that gave no document. */
export interface FailedNavigation {
  readonly url: URL;
  readonly method: string;
  readonly error: string;
  readonly wasRedirected: boolean;
}

/** The request that opens a window has no frame yet. */
function isTopLevel(request: Request): boolean {
  try {
    return request.frame().parentFrame() === null;
  } catch {
    return true;
  }
}

/** What one session's browser has asked for, as the browser and the proxy tell it. */
export class Traffic implements RelayListener {
  /** Counts what has begun, so that a change in it shows that the page was not at rest. */
  activity = 0;
  /** Counts the navigations, downloads and windows that have begun. */
  departures = 0;
  /** Counts the navigations alone, without their redirects. */
  navigations = 0;
  windows = 0;
  failedNavigation: FailedNavigation | undefined;
  download: BrowserDownload | undefined;

  readonly #settings: NetworkSettings;
  readonly #signal: Signal;
  readonly #fail: (error: Error) => void;
  readonly #holds = new Set<{ readonly label: string }>();
  readonly #requests = new Map<Request, () => void>();
  readonly #pages = new Map<string, PageResponse>();
  readonly #inFrames = new Set<string>();
  readonly #blocked = new Set<string>();
  #answers: { purpose: Purpose; response: PageResponse }[] = [];
  #lastFault: string | undefined;

  constructor(settings: NetworkSettings, signal: Signal, fail: (error: Error) => void) {
    this.#settings = settings;
    this.#signal = signal;
    this.#fail = fail;
  }

  /** What a step has to wait for, if anything. */
  get awaited(): string | undefined {
    const [first] = this.#holds;
    return first?.label;
  }

  /** What the page lacks, as sentences for a failure. */
  get caveats(): string[] {
    const blocked = `Blocked, as outside the session's origins: ${list([...this.#blocked], String)}. Serve it from the app, or add its origin to allowedOrigins.`;
    return [...(this.#lastFault ? [this.#lastFault] : []), ...(this.#blocked.size > 0 ? [blocked] : [])];
  }

  hold(label: string): () => void {
    const held = { label };
    this.#holds.add(held);
    this.activity++;
    return () => {
      if (this.#holds.delete(held)) this.#signal.wake();
    };
  }

  giveUp(): void {
    this.#holds.clear();
  }

  answered(purpose: Purpose, response: PageResponse): void {
    this.#answers = [...this.#answers.slice(-MAX_KEPT_PAGES), { purpose, response }];
    if (purpose !== "navigation" || response.status === 304) return;
    setNewest(this.#pages, withoutFragment(response.request.url), response, MAX_KEPT_PAGES);
  }

  failed(purpose: Purpose, error: Error): void {
    // A script may be meant to cope with a failed request, and a test may be about that.
    if (purpose === "resource" && !(error instanceof ForeignFailure)) this.#lastFault = error.message;
    else this.#fail(error);
  }

  /** The response that a document at this address was last made from. */
  pageAt(url: URL): PageResponse | undefined {
    return this.#pages.get(withoutFragment(url));
  }

  /** The last answer since the last call, to a swap or to a navigation of the tab itself. */
  takeAnswer(): { purpose: Purpose; response: PageResponse } | undefined {
    const answer = this.#answers.findLast(({ response }) => !this.#inFrames.has(withoutFragment(response.request.url)));
    this.#answers = [];
    return answer;
  }

  departed(): void {
    this.departures++;
    this.activity++;
    this.#signal.wake();
  }

  /** Notes an address that the page has asked for, if it may not reach it. */
  noteIfBlocked(address: string): void {
    const url = parseUrl(address.replace(/^ws/, "http"));
    if (url && isHttp(url) && !isAllowed(this.#settings, url) && this.#blocked.size < MAX_LISTED)
      this.#blocked.add(address.replace(/[?#].*/s, ""));
  }

  began(request: Request): void {
    const isNavigation = request.isNavigationRequest();
    const address = request.url();
    if (isNavigation && isTopLevel(request)) {
      this.#inFrames.delete(address);
      this.#blocked.clear();
      this.#lastFault = this.failedNavigation = undefined;
      // What the last page was loading ends with it.
      for (const earlier of this.#requests.keys()) this.ended(earlier);
      if (!request.redirectedFrom()) this.navigations++;
      this.departed();
    } else {
      if (isNavigation) this.#inFrames.add(address);
      this.noteIfBlocked(address);
    }
    // The page's agent follows what scripts fetch, since it knows which of that a step began.
    if (isNavigation || /^(script|stylesheet)$/.test(request.resourceType()))
      this.#requests.set(request, this.hold(`${request.method()} ${address}`));
  }

  ended(request: Request): void {
    const error = request.failure()?.errorText;
    const url = parseUrl(request.url());
    if (error && url && request.isNavigationRequest() && isTopLevel(request) && !/ABORTED/.test(error))
      this.failedNavigation = {
        url,
        method: request.method(),
        error,
        wasRedirected: request.redirectedFrom() !== null,
      };
    this.#requests.get(request)?.();
    this.#requests.delete(request);
  }
}
