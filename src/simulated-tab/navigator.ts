import type { Element } from "domhandler";
import type { BrowsingContext, NavigateOptions } from "../default-actions/browsing-context.ts";
import { tagOf } from "../dom/describe.ts";
import { stateChanged } from "../dom/styles.ts";
import { driversFor } from "../drivers/choose.ts";
import type { DriverChoice, DriverFactory } from "../drivers/driver.ts";
import { NavigationError, ScriptNeeded } from "../errors/errors.ts";
import { USE_A_BROWSER } from "../errors/wording.ts";
import { type Departure, HttpClient, requestFailure } from "../net/client/http-client.ts";
import type { Navigation } from "../net/client/navigation.ts";
import { sessionClosed } from "../net/connections/faults.ts";
import { contentTypeOf } from "../net/content/content.ts";
import { dataResponse } from "../net/content/data-url.ts";
import { headerOf, type PageRequest, type PageResponse, type RawResponse, statusLine } from "../net/messages.ts";
import { urlFragment, withoutCredentials, withoutFragment } from "../net/urls.ts";
import type { Blank } from "../tab/blank.ts";
import { departed, NOT_VISITED, nothingShown, notRepeated } from "../tab/blank.ts";
import { type Download, downloadOf } from "../tab/download.ts";
import { openResponse } from "../tab/open-response.ts";
import type { Page } from "../tab/page.ts";
import { fragmentTarget } from "../tab/page.ts";
import type { Refresh } from "../tab/refresh.ts";
import { refreshCaveat, refreshLoop, refreshOf } from "../tab/refresh.ts";
import type { Settings } from "../tab/settings.ts";
import { type Intent, NO_QUESTION } from "../tab/tab.ts";
import { History, type HistoryEntry, requestOf } from "./history.ts";
import { OpenPage } from "./open-page.ts";
import { restoreFields, saveFields } from "./saved-fields.ts";

/** Only a response that says how it may be cached is shown again without a request. */
function isStorable(response: PageResponse): boolean {
  const cacheControl = headerOf(response, "cache-control");
  return cacheControl !== undefined && !/no-store/i.test(cacheControl);
}

/** Gives a page's drivers, in the order in which they hear events. */
export type DriverSelector = (page: Page) => Promise<readonly DriverFactory[]>;

/** A simulated tab's page, its history, and the navigations between them. */
export class Navigator implements BrowsingContext {
  readonly settings: Settings;
  readonly client: HttpClient;
  /** The answer to the last request, even one that left the page in place. */
  lastResponse: RawResponse | undefined;
  /** What the last navigation saved, if it saved anything. */
  download: Download | undefined;
  intent: Intent | undefined;
  /** Whether the running action is the one that the step's answer is meant for, and not what leads up to it. */
  isDecisive = false;
  skippedHandler: string | undefined;
  readonly sessionStorage = new Map<string, unknown>();

  readonly history = new History();
  /** Takes the place of the usual choice. */
  selectDrivers: DriverSelector | undefined;
  readonly #choices: readonly DriverChoice[];

  #content: OpenPage | Blank = NOT_VISITED;
  #planned: (() => Promise<unknown>) | undefined;
  /** Whether a page has loaded since the tab last settled, so that a navigation now is a redirect. */
  #hasLoaded = false;
  /** The page's delayed refresh, until it is followed. */
  #refresh: Refresh | undefined;
  #closed = false;

  constructor(settings: Settings, choices: readonly DriverChoice[]) {
    this.#choices = choices;
    this.settings = settings;
    this.client = new HttpClient(settings, (origin) => this.history.dropStored(origin));
  }

  get url(): URL | undefined {
    return this.history.current?.url;
  }

  get historyState(): unknown {
    return this.history.current?.state;
  }

  set historyState(state: unknown) {
    const entry = this.history.current;
    if (!entry) return;
    entry.state = state;
    // After a script's replaceState(), a browser asks for the page with a GET.
    if (entry.load.request.method !== "GET")
      entry.load.request = { ...entry.load.request, method: "GET", body: undefined };
  }

  get open(): OpenPage | undefined {
    return "page" in this.#content ? this.#content : undefined;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** The page, or else an error that says why there is none. */
  requirePage(): OpenPage {
    if ("page" in this.#content) return this.#content;
    throw new NavigationError(`There is no page: ${this.#content.absence}.`);
  }

  /** The response that the page was made from, even if it could not be shown. */
  requireResponse(): PageResponse {
    return ("absence" in this.#content && this.#content.response) || this.requirePage().page.response;
  }

  checkMaySend(): void {
    if (this.isDecisive && this.intent?.awaitsQuestion)
      throw new ScriptNeeded(`${NO_QUESTION}, so nothing was sent. Only a script could ask one, and none is run`);
  }

  plan(navigation: () => Promise<unknown>): void {
    this.#planned = navigation;
  }

  /** Plans the page's delayed refresh, if it is due within the time. Gives its delay, or 0. */
  fastForward(milliseconds: number): number {
    const refresh = this.#refresh;
    if (!refresh || refresh.delay > milliseconds) return 0;
    this.#refresh = undefined;
    this.open?.page.caveats.delete(refreshCaveat(refresh));
    this.#planRefresh(refresh);
    return refresh.delay;
  }

  /** Waits for the drivers and runs what is planned, until nothing is left. */
  async settle(): Promise<void> {
    try {
      for (let followed = this.#hasLoaded ? 1 : 0; ; followed++) {
        await this.open?.settle();
        const navigation = this.#planned;
        this.#planned = undefined;
        if (!navigation) return;
        const { redirects } = this.settings.limits;
        if (followed > redirects) throw refreshLoop(this.url?.href, redirects);
        await navigation();
      }
    } finally {
      this.#planned = undefined;
      this.#hasLoaded = false;
    }
  }

  async navigate(request: PageRequest, options: NavigateOptions = {}): Promise<PageResponse | undefined> {
    if (options.frame) return this.#loadInFrame(request, options.frame);
    const { url, method, initiator } = request;
    const here = this.open?.page.url;
    const replace = options.replace === true || (!options.adds && method === "GET" && url.href === this.url?.href);
    const isFragment =
      here && method === "GET" && urlFragment(url) !== "" && withoutFragment(url) === withoutFragment(here);
    if (isFragment && options.download === undefined && (initiator || !this.open?.has("canCrash"))) {
      this.pushUrl(url, replace);
      this.#moveTarget();
      for (const driver of this.open?.drivers ?? []) driver.wentToFragment?.();
      return undefined;
    }
    const isData = url.protocol === "data:" && options.download !== undefined;
    const result = await (isData ? dataResponse(request) : this.#load(request));
    const entry = this.history.current;
    // Chromium takes a link to the page's own address for a reload, so the entries that the page has pushed stay its own.
    if (entry && initiator && replace && !options.replace)
      await this.#show(result, options.download, (final) => this.history.revisit(entry, final));
    else await this.#showAnew(result, options.download, replace);
    return "unsent" in result ? undefined : result;
  }

  async fetch(request: PageRequest): Promise<PageResponse> {
    if (!request.isIncidental) this.checkMaySend();
    const response = await this.client.fetchResource({ ...request, destination: "empty" });
    if (!request.isIncidental) this.lastResponse = response;
    return response;
  }

  show(response: PageResponse, { download, replace = false }: NavigateOptions = {}): Promise<void> {
    // To come back to it, a browser navigates to its address.
    const { url, initiator, referrer, referrerPolicy } = response.request;
    const request = { url, method: "GET", initiator, referrer, referrerPolicy };
    return this.#showAnew({ ...response, request }, download, replace);
  }

  pushUrl(url: URL, replace: boolean): void {
    const { page } = this.requirePage();
    page.url = url;
    this.history.add({ url, load: (this.history.current as HistoryEntry).load }, replace);
  }

  async reload(): Promise<void> {
    const entry = this.history.current;
    if (!entry) throw new NavigationError(`There is no page to reload: ${NOT_VISITED.absence}.`);
    await this.#show(await this.#load({ ...requestOf(entry), reload: true }), undefined, (final) => {
      this.history.revisit(entry, final);
    });
  }

  /** Goes back (-1) or forward (1). */
  async traverse(offset: -1 | 1): Promise<void> {
    const [from, entry] = [this.history.current, this.history.peek(offset)];
    if (!from || !entry) throw new NavigationError(`There is no page to go ${offset < 0 ? "back" : "forward"} to.`);
    const { open } = this;
    if (open && entry.load === from.load) {
      this.history.moveTo(entry);
      open.page.url = entry.url;
      this.#moveTarget();
      for (const driver of open.drivers) driver.traversed?.(from.state, from.url);
      return;
    }

    const request = requestOf(entry);
    const { stored, fields = [] } = entry.load;
    if (!stored && request.method !== "GET") {
      this.#leave(notRepeated(request.method));
      this.history.moveTo(entry);
      return;
    }
    const result = stored ? { ...stored, request } : await this.#load(request);
    let restored: Page | undefined;
    await this.#show(result, undefined, (final, page) => {
      if (final.url.href === entry.url.href) restored = page;
      this.history.revisit(entry, final);
    });
    // A browser does so after the page's scripts have started.
    if (restored) restoreFields(restored.document, fields);
  }

  close(): void {
    this.#closed = true;
    this.client.transport.close();
    this.open?.close();
  }

  #moveTarget(): void {
    const { document, url } = this.requirePage().page;
    document.target = fragmentTarget(document, url);
    stateChanged(document);
  }

  #load(request: PageRequest): Promise<PageResponse | Departure> {
    this.checkMaySend();
    this.download = undefined;
    return this.client.fetch(request);
  }

  /** Frames have no documents here, so the page stays as it is. The request is a browser's, and so is a download. */
  async #loadInFrame(request: PageRequest, frame: Element): Promise<undefined> {
    const { page } = this.requirePage();
    const forFrame: Navigation = { ...request, isForFrame: true };
    const result = await this.#load(forFrame);
    if ("unsent" in result) return;
    this.download = await downloadOf(result, contentTypeOf(result), undefined);
    const answer = `${statusLine(result)}, the answer to ${request.method} ${request.url.pathname}`;
    if (!this.download) page.caveats.add(`${tagOf(frame)} got ${answer}, and no frame is shown. ${USE_A_BROWSER}`);
  }

  #showAnew(result: PageResponse | Departure, downloadName: string | undefined, replace: boolean): Promise<void> {
    return this.#show(result, downloadName, (final) => {
      this.history.add({ url: withoutCredentials(final.url), load: { request: final } }, replace);
    });
  }

  /** Puts a response in the tab. `record` updates the history, unless the page stays. */
  async #show(
    result: PageResponse | Departure,
    downloadName: string | undefined,
    record: (final: PageRequest, page?: Page) => void,
  ): Promise<void> {
    if ("unsent" in result) {
      this.lastResponse = result.redirect;
      this.#leave(departed(result));
      record(result.unsent);
      return;
    }
    const opened = await openResponse(result, downloadName, this.settings.limits.depth);
    this.lastResponse = result;
    this.download = opened.download;
    if (opened.unreadable) {
      this.#leave({ absence: opened.unreadable, response: result });
      record(result.request);
    }
    const { page } = opened;
    if (!page) {
      if (result.status >= 400 && downloadName !== undefined)
        this.open?.page.caveats.add(
          `The download of ${result.request.url.pathname} failed with ${statusLine(result)}.`,
        );
      if (!this.url) this.#content = nothingShown(result, opened.download);
      return;
    }

    const refresh = refreshOf(page);
    const factories =
      refresh?.delay === 0
        ? []
        : await (this.selectDrivers?.(page) ?? driversFor(this.#choices, page, this.settings, this.client));
    if (this.#closed) throw requestFailure(result.request, sessionClosed());
    this.#leave(NOT_VISITED);
    record(result.request, page);
    const open = new OpenPage(this, page, factories);
    this.#content = open;
    this.#hasLoaded = true;
    // A page with an open socket is not kept by browsers either.
    (this.history.current as HistoryEntry).load.stored =
      !open.has("holdsConnection") && isStorable(result) ? result : undefined;
    page.document.target = fragmentTarget(page.document, page.url);
    stateChanged(page.document);
    if (refresh?.delay === 0) this.#planRefresh(refresh);
    else if (refresh) page.caveats.add(refreshCaveat(refresh));
    this.#refresh = refresh?.delay ? refresh : undefined;
  }

  /** Chromium keeps the page in the history if it was shown for more than a second. */
  #planRefresh({ request, delay }: Refresh): void {
    this.plan(() => this.navigate(request, { replace: delay <= 1000 }));
  }

  #leave(blank: Blank): void {
    this.#refresh = undefined;
    const { open } = this;
    const load = this.history.current?.load;
    if (open && load) load.fields = saveFields(open.page.document);
    open?.close();
    this.#planned = undefined;
    this.#content = blank;
  }
}
