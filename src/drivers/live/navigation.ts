import type { Element } from "domhandler";
import type { BrowsingContext } from "../../default-actions/browsing-context.ts";
import { descendants } from "../../dom/walk.ts";
import { quote } from "../../errors/wording.ts";
import { storeCookie } from "../../net/cookies/cookies.ts";
import { type Page, requestFrom, resolveUrl } from "../../tab/page.ts";
import type { DriverHost } from "../driver.ts";
import { replaceContainer } from "./container.ts";
import { asObject, asString, type JsonObject } from "./json.ts";
import { NAVIGATIONS, type View } from "./view.ts";
import { isSticky, type Views } from "./views.ts";

/** What the official client keeps in `history.state`, to tell later whether a move is a patch. */
interface EntryNote {
  readonly type?: "patch" | "redirect";
  /** How the entry was left. */
  readonly backType?: "patch" | "redirect";
  readonly id?: string | undefined;
  readonly position?: number;
}

const RELOAD_COOKIE = "__phoenix_reload_status__";

const pathAndQuery = ({ pathname, search }: URL): string => pathname + search;

const optionalString = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

/** Patches, live navigation and redirects, from links, commands, the server and the history. */
export class Navigation {
  readonly #context: BrowsingContext;
  readonly #page: Page;
  readonly #views: Views;
  /** Runs the `phx-remove` commands of a view that is being navigated away from. */
  readonly #leaving: (view: View) => void;
  /** The URL that the views last rendered. */
  #shownUrl: URL;
  #position: number;
  /** Counts navigations, so that one which another has overtaken leaves the history alone. */
  #latest = 0;
  /** The browser is submitting a form by itself, and does not wait for what a reply may ask. */
  isOvertaken = false;

  constructor({ context, page }: DriverHost, views: Views, leaving: (view: View) => void) {
    this.#context = context;
    this.#page = page;
    this.#views = views;
    this.#leaving = leaving;
    this.#shownUrl = page.url;
    this.#position = this.#note?.position ?? 0;
  }

  /** Begins a page load. */
  start(): void {
    this.#setCookie(RELOAD_COOKIE, "", 0);
    this.#context.historyState ??= {
      type: "patch",
      id: this.#views.main?.topic,
      position: this.#position,
    } satisfies EntryNote;
  }

  /** The URL of a link or a command. */
  resolve(href: string): URL {
    const url = resolveUrl(this.#page, href);
    if (!url) throw new Error(`${quote(href)} is not a valid URL`);
    return url;
  }

  /** Follows what a message from the server asks for. Gives whether it asked for anything. */
  follow(message: JsonObject): boolean {
    const kind = NAVIGATIONS.find((key) => message[key]);
    if (!kind) return false;
    if (this.isOvertaken) return true;
    const { to, kind: how, flash } = asObject(`a ${kind}`, message[kind]);
    const address = asString(`the address of a ${kind}`, to);
    const url = this.resolve(address);
    if (kind === "redirect" || url.origin !== this.#page.url.origin) this.redirect(url, optionalString(flash));
    else if (kind === "live_redirect") this.navigate(address, how === "replace", optionalString(flash));
    else this.#record("patch", url, address, how === "replace");
    return true;
  }

  /** Follows a refused join, where the server means it to be retried over HTTP. */
  refused(response: JsonObject, address: JsonObject | undefined): boolean {
    const url = this.resolve(optionalString(address?.redirect) ?? this.#page.url.href);
    if (response.reason === "reload") {
      this.#setCookie(RELOAD_COOKIE, optionalString(response.token), 60);
      this.redirect(url, undefined);
    } else if (response.reason === "unauthorized" || response.reason === "stale") {
      this.redirect(url, optionalString(address?.flash));
    } else return this.follow(response);
    return true;
  }

  patch(address: string, replace: boolean): void {
    const url = this.resolve(address);
    this.#patch(url, () => this.#record("patch", url, address, replace));
  }

  navigate(address: string, replace: boolean, flash?: string): void {
    const url = this.resolve(address);
    this.#replaceMain(url, flash, () =>
      this.#record("redirect", url, /^\//.test(address) ? url.href : address, replace),
    );
  }

  /** Loads a page over HTTP. */
  redirect(url: URL, flash: string | undefined): void {
    this.#latest++;
    this.#setCookie("__phoenix_flash__", flash, 60);
    this.#views.unload();
    const request = requestFrom(this.#page, url);
    this.#context.plan(() => this.#context.navigate(request));
  }

  reload(): void {
    this.#views.unload();
    this.#context.plan(() => this.#context.reload());
  }

  /** The history has moved within this page load. */
  traversed(previous: unknown): void {
    const { url } = this.#page;
    if (pathAndQuery(url) === pathAndQuery(this.#shownUrl)) return;
    const { type, backType, id, position = 0 } = this.#note ?? {};
    const isForward = position > ((previous as EntryNote | undefined)?.position ?? -1);
    const isPatch = (isForward ? type : (backType ?? type)) === "patch" && id === this.#views.main?.topic;
    // The official client notes the new address first, and so gives it as the referer too.
    this.#shownUrl = url;
    if (isPatch) this.#patch(url);
    else this.#replaceMain(url, undefined);
  }

  get #note(): EntryNote | undefined {
    return this.#context.historyState as EntryNote | undefined;
  }

  /** The main view, if it can show `url`. Otherwise the URL is loaded over HTTP. */
  #mainFor(url: URL, flash: string | undefined): View | undefined {
    const { main } = this.#views;
    if (main && url.origin === this.#page.url.origin) return main;
    this.redirect(url, flash);
    return undefined;
  }

  #patch(url: URL, arrived?: () => void): void {
    const turn = ++this.#latest;
    this.#mainFor(url, undefined)?.push(
      "live_patch",
      { url: url.href },
      `the patch to ${pathAndQuery(url)}`,
      (response) => {
        if (!response || turn !== this.#latest || this.isOvertaken) return;
        if (response.link_redirect) this.#replaceMain(url, undefined, arrived);
        else arrived?.();
      },
    );
  }

  /** Joins the same topic with the same tokens, for another URL. The old page stays until the new one has come. */
  #replaceMain(url: URL, flash: string | undefined, arrived?: () => void): void {
    const old = this.#mainFor(url, flash);
    if (!old) return;
    this.#latest++;
    if (!old.isLeft) {
      this.#views.leave((view) => view === old);
      this.#leaving(old);
    }
    const referer = this.#shownUrl.href;
    this.#context.plan(async () => {
      this.#views.forget(old);
      this.#views.join(old.element, {
        address: { redirect: url.href, flash },
        params: { _live_referer: referer },
        accepted: (view, { container }) => {
          const stickies: Element[] = descendants(old.element).filter(isSticky);
          view.element = replaceContainer(old.element, container, stickies);
          arrived?.();
        },
      });
    });
  }

  #record(type: "patch" | "redirect", url: URL, address: string, replace: boolean): void {
    const context = this.#context;
    this.#latest++;
    this.#shownUrl = url;
    // The official client adds no entry for the URL that it is on, but compares the text as it was given.
    if (address === this.#page.url.href) return;
    context.historyState = { ...this.#note, backType: type } satisfies EntryNote;
    context.pushUrl(url, replace);
    context.historyState = { type, id: this.#views.main?.topic, position: ++this.#position } satisfies EntryNote;
  }

  #setCookie(name: string, value: string | undefined, maxAge: number): void {
    if (value !== undefined)
      storeCookie(this.#context.client.jar, `${name}=${value}; Max-Age=${maxAge}; Path=/`, this.#page.url);
  }
}
