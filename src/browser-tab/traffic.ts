import type { Download as BrowserDownload, Frame, Request, Response } from "playwright-core";
import { ForeignFailure } from "../errors/errors.ts";
import type { PageRequest, PageResponse } from "../net/messages.ts";
import { isAllowed } from "../net/origins.ts";
import { isHttp, parseUrl, withoutFragment } from "../net/urls.ts";
import { setTimeout } from "../support/clock.ts";
import { setNewest } from "../support/objects.ts";
import type { Signal } from "../support/signal.ts";
import { isBackground, type Settings } from "../tab/settings.ts";
import type { Diagnostics } from "./diagnostics.ts";
import type { Purpose, RelayListener } from "./proxy/relay.ts";
import { STEP_END } from "./step-end.ts";

/** Enough for the way back through a history, where the browser may not ask again. */
const MAX_KEPT_PAGES = 50;

/** A top-level navigation that gave no document. */
export interface FailedNavigation {
  readonly url: URL;
  readonly method: string;
  readonly error: string;
  readonly wasRedirected: boolean;
}

/** The request that opens a window has no frame yet, and that of a service worker never has. */
function frameOf(request: Request): Frame | undefined {
  try {
    return request.frame();
  } catch {
    return undefined;
  }
}

const isTopLevel = (request: Request): boolean => !frameOf(request)?.parentFrame();

const isScriptOrSheet = (request: Request): boolean => /^(script|stylesheet)$/.test(request.resourceType());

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

  readonly diagnostics: Diagnostics;

  readonly #settings: Settings;
  readonly #signal: Signal;
  readonly #fail: (error: Error) => void;
  readonly #holds = new Set<{ readonly label: string }>();
  readonly #requests = new Map<Request, () => void>();
  readonly #pages = new Map<string, PageResponse>();
  readonly #inFrames = new Set<string>();
  /** The addresses that the proxy is serving, once for each request. */
  readonly #served: string[] = [];
  readonly #workers = new Set<string>();
  #answers: { purpose: Purpose; response: PageResponse }[] = [];

  constructor(settings: Settings, signal: Signal, diagnostics: Diagnostics, fail: (error: Error) => void) {
    this.diagnostics = diagnostics;
    this.#settings = settings;
    this.#signal = signal;
    this.#fail = fail;
  }

  /** What a step has to wait for, if anything. */
  get awaited(): string | undefined {
    const [first] = this.#holds;
    return first?.label;
  }

  serving({ method, url: { href } }: PageRequest, purpose: Purpose, isForWorker: boolean): () => void {
    if (purpose === "navigation") return this.#hold(`${method} ${href}`);
    if (isForWorker) {
      this.#workers.add(href);
      this.#releaseWhere((request) => request.url() === href);
    }
    let isServed = true;
    this.#served.push(href);
    return () => {
      if (isServed) this.#served.splice(this.#served.indexOf(href), 1);
      isServed = false;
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
    if (purpose === "resource" && !(error instanceof ForeignFailure)) this.diagnostics.fault(error);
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
    if (url && isHttp(url) && !isAllowed(this.#settings, url)) this.diagnostics.blocked(address);
  }

  began(request: Request): void {
    const isNavigation = request.isNavigationRequest();
    const address = request.url();
    if (isNavigation && isTopLevel(request)) {
      this.#inFrames.delete(address);
      this.diagnostics.clear();
      this.failedNavigation = undefined;
      // What the last page was loading ends with it.
      this.#releaseWhere(() => true);
      if (!request.redirectedFrom()) this.navigations++;
      this.departed();
    } else {
      if (isNavigation) this.#inFrames.add(address);
      this.noteIfBlocked(address);
      const isOfWorker =
        request.serviceWorker() || this.#workers.has(address) || this.#workers.has(request.headers().referer ?? "");
      // The page's agent follows what scripts fetch, since it knows which of that a step began.
      if (!(isNavigation || isScriptOrSheet(request)) || isOfWorker || isBackground(this.#settings, address)) return;
    }
    this.#requests.set(request, this.#hold(`${request.method()} ${address}`));
    if (!isNavigation) this.#releaseIfForgotten(request);
  }

  responded(response: Response): void {
    const request = response.request();
    if (response.status() >= 400 && isScriptOrSheet(request))
      this.diagnostics.failed(request.url(), String(response.status()));
    if (!response.fromServiceWorker() || !request.isNavigationRequest()) return;
    // No proxy has seen it. Only what is no web page is shown from its body.
    const head = { status: response.status(), statusText: response.statusText(), headers: response.headers() };
    const release = this.#hold(`${request.method()} ${request.url()}`);
    void response
      .body()
      .catch(() => Buffer.alloc(0))
      .then((body) =>
        this.answered("navigation", {
          ...head,
          body,
          request: { url: new URL(request.url()), method: request.method() },
        }),
      )
      .finally(release);
  }

  /** The browser says no more of the requests of a window or a frame that has gone. */
  dropOrphans(): void {
    this.#releaseWhere((request) => {
      const frame = frameOf(request);
      return frame ? frame.isDetached() || frame.page().isClosed() : true;
    });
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
    if (error && isScriptOrSheet(request) && !/ABORTED/.test(error)) this.diagnostics.failed(request.url(), error);
    this.#releaseWhere((each) => each === request);
  }

  #hold(label: string): () => void {
    const held = { label };
    this.#holds.add(held);
    this.activity++;
    return () => {
      if (this.#holds.delete(held)) this.#signal.wake();
    };
  }

  #releaseWhere(test: (request: Request) => boolean): void {
    for (const [request, release] of this.#requests) {
      if (!test(request)) continue;
      this.#requests.delete(request);
      release();
    }
  }

  /** Such as the script of a worker on an origin where the proxy cannot tell that it is one. */
  #releaseIfForgotten(request: Request, wasServed = true): void {
    setTimeout(() => {
      if (!this.#requests.has(request)) return;
      const isServed = this.#served.includes(request.url());
      if (isServed || wasServed) this.#releaseIfForgotten(request, isServed);
      else this.#releaseWhere((each) => each === request);
    }, STEP_END.unreportedScript).unref();
  }
}
