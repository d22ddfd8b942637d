import type { Page as BrowserPage } from "playwright-core";
import { NestingError } from "../dom/depth.ts";
import { BrowserError, messageOf, NavigationError } from "../errors/errors.ts";
import { callersContext } from "../net/async-context.ts";
import { type HttpClient, requestFailure } from "../net/client/http-client.ts";
import type { PageRequest, PageResponse } from "../net/messages.ts";
import type { SavedStorage } from "../net/saved-state.ts";
import { withoutCredentials } from "../net/urls.ts";
import { clearInterval, setInterval, timersAreFaked } from "../support/clock.ts";
import { NOT_VISITED } from "../tab/blank.ts";
import type { ServerEvent } from "../tab/escape-hatch.ts";
import { refreshLoop, refreshOf } from "../tab/refresh.ts";
import type { Settings, Viewport } from "../tab/settings.ts";
import type { Intent } from "../tab/tab.ts";
import { Context } from "./context.ts";
import { enter, retrace } from "./retrace.ts";
import { type Outcome, Settler } from "./settle.ts";
import { Shown } from "./shown.ts";
import { STEP_END } from "./step-end.ts";

const sessionClosed = (): Error => new NavigationError("The session was closed.");

/** Nothing of the browser keeps the process alive, so something has to while `work` runs. */
async function keepingAlive<Result>(work: Promise<Result>): Promise<Result> {
  const timer = setInterval(() => {}, 60_000);
  return work.finally(() => clearInterval(timer));
}

/** A tab's context in the browser, which a visit opens or replaces, and the navigations in it. */
export class BrowserNavigator {
  readonly settings: Settings;
  readonly client: HttpClient;
  shown: Shown;
  isLive = false;
  closed = false;
  /** What the live views of this document have sent with `push_event`. */
  serverEvents: ServerEvent[] = [];
  #open: { readonly context: Context; readonly settler: Settler } | undefined;
  #token: string | undefined;
  /** How many refreshes in a row the running step has followed. */
  #refreshes = 0;

  constructor(settings: Settings, client: HttpClient) {
    this.settings = settings;
    this.client = client;
    this.shown = new Shown(settings);
  }

  get context(): Context {
    if (!this.#open) throw new NavigationError(`There is no page: ${NOT_VISITED.absence}.`);
    return this.#open.context;
  }

  async goTo(url: URL, intent?: Intent): Promise<void> {
    await this.ensureContext();
    await this.#go((page) => page.goto(url.href, { waitUntil: "commit", timeout: 0 }), intent);
  }

  async reload(intent: Intent): Promise<void> {
    const { url } = this.shown;
    if (!url) throw new NavigationError(`There is no page to reload: ${NOT_VISITED.absence}.`);
    await (this.context.ending
      ? this.goTo(url, intent)
      : this.#go((page) => page.reload({ waitUntil: "commit", timeout: 0 }), intent));
  }

  async traverse(offset: -1 | 1, intent: Intent): Promise<void> {
    if (!this.shown.url || !(await this.context.guard(this.#hasEntry(offset))))
      throw new NavigationError(`There is no page to go ${offset < 0 ? "back" : "forward"} to.`);
    await this.#go((page) => page[offset < 0 ? "goBack" : "goForward"]({ waitUntil: "commit", timeout: 0 }), intent);
  }

  /** Sends a request that no page could, and has the browser show the answer. */
  async navigate(request: PageRequest): Promise<PageResponse | undefined> {
    await this.ensureContext();
    const result = await this.client.fetch(request);
    if ("unsent" in result) return void (await this.goTo(result.unsent.url));
    const url = withoutCredentials(result.request.url);
    this.context.relay.prepare({ ...result, request: { ...result.request, url } });
    await this.goTo(url);
    return result;
  }

  /** Shows a page that was loaded without a browser, after the requests that going back leads to. */
  async resume(earlier: readonly PageRequest[], response: PageResponse, intent?: Intent): Promise<void> {
    await retrace(this.context, earlier);
    await this.#go(() => enter(this.context, response, true), intent);
  }

  async resize(viewport: Viewport, intent?: Intent): Promise<void> {
    Object.assign(this.settings.viewport, viewport);
    if (!this.#open) return;
    await this.act(async (context) => {
      await context.guard(context.top.tell("begin", true));
      await context.guard(context.page.setViewportSize(viewport));
      await context.guard(context.top.tell("frame"));
    }, intent);
  }

  /** Hands Playwright's page to the test, and waits for what that begins. */
  async lend(use: (page: BrowserPage) => Promise<unknown>): Promise<void> {
    await this.ensureContext();
    await this.act(async (context) => {
      await context.guard(context.top.tell("begin", true));
      context.isLent = true;
      await keepingAlive(use(context.page)).finally(() => {
        context.isLent = false;
      });
    });
  }

  /** Does something in the browser, and waits for what it begins. */
  async act(action: (context: Context) => Promise<unknown>, intent?: Intent): Promise<Outcome> {
    const { context } = this;
    context.intent = intent;
    await this.#enter(context);
    const window = context.page;
    // An action may close the window that it is in, which uncovers the one that opened that.
    await action(context).catch((error: unknown) => {
      if (context.ending || !window.isClosed()) throw error;
    });
    return (await this.settle()) as Outcome;
  }

  async settle(): Promise<Outcome | undefined> {
    if (!this.#open) return undefined;
    const { context, settler } = this.#open;
    const { traffic, signal } = context;
    await this.#enter(context);
    const outcome = await settler.rest().catch((error: unknown) => {
      throw error instanceof NestingError ? this.#unreadable(context, error) : error;
    });
    const { departures } = traffic;
    const [isNew] = await Promise.all([this.shown.update(context, outcome), context.guard(context.cookies.pull())]);
    const failure = context.takeFailure();
    if (failure) throw failure;
    const { page } = this.shown;
    if (isNew && page && refreshOf(page)?.delay === 0) {
      if (traffic.departures === departures) await signal.wait(STEP_END.refresh);
      await this.#followRefresh();
    }
    return outcome;
  }

  async storage(): Promise<SavedStorage[]> {
    return this.#open ? this.#open.context.storage() : this.settings.state.origins;
  }

  catchUp(): void {
    if (this.#open) this.#open.settler.catchesUp = true;
  }

  enterFrames(): void {
    if (this.#open) this.#open.settler.mirrorsFrames = true;
  }

  async nextChange(milliseconds: number): Promise<boolean> {
    await this.#open?.settler.nextChange(milliseconds);
    return this.#open !== undefined;
  }

  close(): void {
    this.closed = true;
    this.client.transport.close();
    this.#open?.context.end(sessionClosed);
  }

  async #followRefresh(): Promise<void> {
    const { redirects } = this.settings.limits;
    try {
      if (++this.#refreshes > redirects) throw refreshLoop(this.shown.url?.href, redirects);
      await this.settle();
    } finally {
      this.#refreshes = 0;
    }
  }

  async #enter(context: Context): Promise<void> {
    refuseFakeTimers();
    context.touch();
    context.relay.caller.context = callersContext();
    await context.guard(context.cookies.push());
  }

  /** The mirror has stopped halfway, and cannot be mended. */
  #unreadable(context: Context, error: NestingError): Error {
    const failure = requestFailure({ method: "GET", url: new URL(context.page.url()) }, error);
    context.end(() => failure);
    return failure;
  }

  async ensureContext(): Promise<void> {
    if (this.#open && !this.#open.context.ending) return;
    refuseFakeTimers();
    const context = await keepingAlive(Context.open(this.settings, this.client));
    const settler = new Settler(context, this.settings, (link, { live, token }) => {
      if (link.owner) return;
      if (token !== this.#token) this.serverEvents = [];
      this.#token = token;
      this.isLive = live.isJoined;
      this.serverEvents.push(...live.events.map(([event, payload]) => ({ event, payload })));
    });
    this.#open = { context, settler };
    this.shown = new Shown(this.settings);
    if (this.closed) context.end(sessionClosed);
  }

  /** What went wrong on the page that is being left is no obstacle to leaving it. */
  async #go(navigate: (page: BrowserPage) => Promise<unknown>, intent: Intent | undefined): Promise<void> {
    this.context.takeFailure();
    await this.act(async (context) => {
      await context.guard(context.top.tell("begin", true));
      // The proxy and the browser's events tell how a navigation ended, and in better words.
      await context.guard(navigate(context.page)).catch((error: unknown) => {
        if (context.ending || !/net::|Download is starting|interrupted/.test(messageOf(error))) throw error;
      });
    }, intent);
  }

  /** The history begins with the blank page that the window opened on, which is none of the visitor's. */
  async #hasEntry(offset: -1 | 1): Promise<boolean> {
    const { page } = this.context;
    const session = await page.context().newCDPSession(page);
    const { entries, currentIndex } = await session.send("Page.getNavigationHistory");
    await session.detach();
    return (entries[currentIndex + offset]?.url ?? "about:blank") !== "about:blank";
  }
}

function refuseFakeTimers(): void {
  if (timersAreFaked())
    throw new BrowserError(
      "A browser cannot be driven under fake timers, since Playwright needs the real ones. Fake only the date, or set browser: false.",
    );
}
