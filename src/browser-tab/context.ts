import type { EventEmitter } from "node:events";
import type { BrowserContext, Dialog, Download, Page, WebError, WebSocket } from "playwright-core";
import { BrowserError, messageOf, NavigationError } from "../errors/errors.ts";
import { quote } from "../errors/wording.ts";
import type { HttpClient } from "../net/client/http-client.ts";
import { USER_AGENT } from "../net/client/request-headers.ts";
import type { NetworkRecorder } from "../net/network-recorder.ts";
import type { SavedStorage } from "../net/saved-state.ts";
import { clearTimeout, setTimeout } from "../support/clock.ts";
import { Signal } from "../support/signal.ts";
import { type BrowserSettings, matchesAny, type Settings } from "../tab/settings.ts";
import type { Intent } from "../tab/tab.ts";
import { CookieSync } from "./cookies.ts";
import { Diagnostics } from "./diagnostics.ts";
import { FrameLink } from "./frame-link.ts";
import { agentScript } from "./in-page/agent.ts";
import { sharedBrowser } from "./process/launch.ts";
import { Relay } from "./proxy/relay.ts";
import { ProxyServer } from "./proxy/server.ts";
import { Traffic } from "./traffic.ts";

/** Sessions are seldom closed, and each costs the browser a process until it is collected. */
const MAX_OPEN = 24;
/** What a browser that is merely slow gets on top of a time-out. */
const SLACK_MS = 1000;
const MAX_PATTERN = 80;
const REVISIT = "visit() opens a new page, with the session's cookies.";

/** The least recently used first. */
const openContexts = new Set<Context>();

/** One session's part of the browser: its windows, its proxy and its cookies. */
export class Context {
  readonly signal = new Signal();
  readonly traffic: Traffic;
  readonly relay: Relay;
  readonly cookies: CookieSync;
  /** That of the last action, if it had one. It holds until the next, since a script may put a dialog off. */
  intent: Intent | undefined;
  /** The test has Playwright's page, and may answer dialogs itself. */
  isLent = false;
  /** Why it can no longer be used. */
  ending: (() => Error) | undefined;

  readonly #settings: Settings;
  readonly #context: BrowserContext;
  readonly #proxy: ProxyServer;
  readonly #recorder: NetworkRecorder | undefined;
  /** The top frames of its windows. The last is in front. */
  #windows: FrameLink[] = [];
  readonly #calls = new Set<(error: Error) => void>();
  #failure: Error | undefined;

  static async open(settings: Settings, client: HttpClient): Promise<Context> {
    const browser = await sharedBrowser(settings.browser as BrowserSettings);
    const proxy = new ProxyServer();
    let inner: BrowserContext | undefined;
    try {
      const { permissions = [], ...given } = (settings.browser as BrowserSettings).context;
      const { origins } = settings.state;
      inner = await browser.newContext({
        ...given,
        // The cookies come from the jar.
        ...(origins.length > 0 && { storageState: { cookies: [], origins } }),
        viewport: settings.viewport,
        // Chromium would otherwise go to loopback addresses by itself.
        proxy: { server: await proxy.listen(), bypass: "<-loopback>" },
        // Apps treat "HeadlessChrome" as a robot.
        userAgent: USER_AGENT.replace(/(?<=Chrome\/)\d+/, browser.version().replace(/\..*/, "")),
        // A person's browser lets a click copy something. The headless shell does not.
        permissions: ["clipboard-read", "clipboard-write", ...permissions],
      });
      const context = new Context(settings, client, inner, proxy);
      await inner.addInitScript(agentScript(settings));
      await inner.newPage();
      return context;
    } catch (cause) {
      proxy.close();
      inner?.close().catch(() => {});
      throw new BrowserError(`The browser would not open a page: ${messageOf(cause).split("\n")[0]}`, { cause });
    }
  }

  private constructor(settings: Settings, client: HttpClient, context: BrowserContext, proxy: ProxyServer) {
    const diagnostics = new Diagnostics(client.transport.recorder);
    const traffic = new Traffic(settings, this.signal, diagnostics, (error) => this.fail(error));
    this.traffic = traffic;
    this.relay = proxy.handler = new Relay(settings, client, traffic);
    this.cookies = new CookieSync(client.jar, context);
    this.#settings = settings;
    this.#context = context;
    this.#proxy = proxy;
    this.#recorder = client.transport.recorder;
    context
      .on("page", (page) => this.#adopt(page))
      .on("request", (request) => traffic.began(request))
      .on("response", (response) => traffic.responded(response))
      .on("console", (message) => diagnostics.logged(message))
      .on("requestfinished", (request) => traffic.ended(request))
      .on("requestfailed", (request) => traffic.ended(request))
      .on("dialog", (dialog) => void this.#answer(dialog).catch(() => {}))
      .on("weberror", (error) => this.#threw(error))
      .on("close", () => this.end(() => new BrowserError(`The browser has died or was closed. ${REVISIT}`)));
    context.setDefaultTimeout(settings.requestTimeout);
    this.touch();
    const [oldest] = openContexts;
    if (openContexts.size > MAX_OPEN) {
      const why = `${MAX_OPEN} sessions that were used later are still open: close() those that are done`;
      oldest?.end(() => new BrowserError(`This session's page was closed, because ${why}. ${REVISIT}`));
    }
  }

  /** The top frame of the window in front. */
  get top(): FrameLink {
    const top = this.#windows.at(-1);
    if (this.ending || !top) throw (this.ending as () => Error)();
    return top;
  }

  get page(): Page {
    return this.top.frame.page();
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  async storage(): Promise<SavedStorage[]> {
    const indexedDB = this.#settings.state.origins.some((origin) => "indexedDB" in origin);
    return (await this.guard(this.#context.storageState({ indexedDB }))).origins;
  }

  /** Notes that the session is in use. */
  touch(): void {
    openContexts.delete(this);
    if (!this.ending) openContexts.add(this);
  }

  /** Fails the running step, or else the next. */
  fail(error: Error): void {
    this.#failure ??= error;
    this.signal.wake();
  }

  takeFailure(): Error | undefined {
    const failure = this.#failure;
    this.#failure = undefined;
    return failure;
  }

  /** Waits for a call to the browser, which may hang or die. The timer is all that keeps the process alive meanwhile. */
  guard<Result>(call: Promise<Result>, milliseconds = this.#settings.requestTimeout): Promise<Result> {
    const { slowMo } = this.#settings.browser as BrowserSettings;
    const isOnlyWindow = this.#windows.length < 2;
    return new Promise<Result>((resolve, reject) => {
      const timer = setTimeout(() => this.#hung(), milliseconds + SLACK_MS + 10 * slowMo);
      const finish = (): void => {
        clearTimeout(timer);
        this.#calls.delete(abort);
      };
      const abort = (error: Error): void => {
        finish();
        reject(error);
      };
      this.#calls.add(abort);
      call.finally(finish).then(resolve, (error: unknown) => {
        // The call may learn of the end before the context does.
        if (/has been closed|crashed|Target closed/.test(messageOf(error)) && isOnlyWindow)
          this.end(() => new BrowserError(`The browser has died or was closed. ${REVISIT}`));
        reject(this.ending?.() ?? error);
      });
      if (this.ending) abort(this.ending());
    });
  }

  /** Closes it, without waiting for a browser that may not answer. */
  end(why: () => Error): void {
    if (this.ending) return;
    this.ending = why;
    openContexts.delete(this);
    this.#proxy.close();
    this.#context.close().catch(() => {});
    for (const abort of this.#calls) abort(why());
    this.signal.wake();
  }

  #hung(): void {
    const message = `The page did not come to rest within ${this.#settings.requestTimeout} ms (requestTimeout): it does not answer, as in a script's endless loop. ${REVISIT}`;
    this.end(() => new NavigationError(message));
  }

  #adopt(page: Page): void {
    const link = new FrameLink(page.mainFrame(), this.#settings.limits.depth);
    this.traffic.windows++;
    this.traffic.departed();
    // A window has no address if its first answer was a download, of which its opener is told.
    if (this.#windows.length > 0 && /^:?$/.test(page.url())) return;
    this.#windows.push(link);
    page
      .on("websocket", (socket) => this.#opened(socket))
      .on("download", (download) => {
        this.traffic.download = download;
        // It may stand for the window that a script has asked for.
        this.traffic.windows++;
        this.#closeIfOnlyFor(link, download);
        this.traffic.departed();
      })
      .on("framedetached", () => this.traffic.dropOrphans())
      .on("crash", () => this.end(() => new BrowserError(`The browser's page has crashed. ${REVISIT}`)))
      .on("close", () => {
        this.#windows = this.#windows.filter((each) => each !== link);
        this.traffic.dropOrphans();
        if (this.#windows.length === 0)
          this.end(() => new BrowserError(`The browser has died, or its page was closed. ${REVISIT}`));
        this.traffic.departed();
      });
  }

  /** A window that was opened for a download has nothing to show. Chromium closes it, but the headless shell does not. */
  #closeIfOnlyFor(link: FrameLink, download: Download): void {
    const page = link.frame.page();
    if (link === this.#windows[0] || page.url() !== "about:blank") return;
    this.#windows = this.#windows.filter((each) => each !== link);
    const close = (): Promise<void> => page.close().catch(() => {});
    download.path().then(close, close);
  }

  #opened(socket: WebSocket): void {
    this.traffic.noteIfBlocked(socket.url());
    const recorder = this.#recorder;
    if (!recorder) return;
    const address = socket.url().replace(/\?.*/s, "");
    socket
      .on("framesent", ({ payload }) => recorder.message(address, true, payload))
      .on("framereceived", ({ payload }) => recorder.message(address, false, payload));
  }

  async #answer(dialog: Dialog): Promise<void> {
    if (this.isLent && (dialog.page() as unknown as EventEmitter | null)?.listenerCount("dialog")) return;
    const { intent } = this;
    const type = dialog.type();
    const isExpected =
      type === "beforeunload" || intent?.expectsDialog || (intent?.takesAnyConfirm && type === "confirm");
    if (intent) intent.awaitsQuestion = false;
    if (type !== "beforeunload") intent?.dialogs.push(dialog.message());
    if (isExpected)
      return intent?.confirm === false ? dialog.dismiss() : dialog.accept(intent?.prompt ?? dialog.defaultValue());
    const option = type === "prompt" ? '{ prompt: "…" }' : "{ confirm: true }";
    const remedy = intent ? `To answer it, give the step ${option}.` : "Only an action or a visit can answer one.";
    this.fail(
      new BrowserError(`The page opened a dialog that no step expects: ${type}(${quote(dialog.message())}). ${remedy}`),
    );
    return dialog.dismiss();
  }

  #threw(webError: WebError): void {
    const { pageErrors } = this.#settings.browser as BrowserSettings;
    const { name, message, stack = "" } = webError.error();
    const place = /\bat (?:.*\()?(https?:\S+?:\d+:\d+)/.exec(stack)?.[1];
    const what = `${[name, message].filter(Boolean).join(": ")}${place ? ` (at ${place})` : ""}`;
    if (pageErrors === false || (pageErrors !== true && matchesAny(what, pageErrors))) return;
    const pattern = JSON.stringify((message || name).slice(0, MAX_PATTERN));
    this.fail(
      new BrowserError(
        `A script of the page threw ${what}. To let that pass, set browser: { pageErrors: [${pattern}] }, or { pageErrors: false } for any.`,
      ),
    );
  }
}
