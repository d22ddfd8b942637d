import type { Element } from "domhandler";
import type { HttpClient } from "../net/client/http-client.ts";
import type { PageRequest, PageResponse } from "../net/messages.ts";
import type { Settings } from "../tab/settings.ts";
import type { Intent } from "../tab/tab.ts";

export interface NavigateOptions {
  /** Takes the place of the current history entry. */
  readonly replace?: boolean;
  /** Adds a history entry even for the address of the present one, as Chromium does for a form. */
  readonly adds?: boolean;
  /** The `<iframe>` that shows the response, while the page stays. */
  readonly frame?: Element | undefined;
  /** Saves the response, under this name unless the server gives one. */
  readonly download?: string | undefined;
}

/** What a page may ask of the simulated tab that it is in. */
export interface BrowsingContext {
  readonly settings: Settings;
  /** What scripts keep in the tab from one page load to the next. */
  readonly sessionStorage: Map<string, unknown>;
  readonly client: HttpClient;
  /** A driver's own note on the current history entry. */
  historyState: unknown;
  /** What the visitor answers to dialogs while an action lasts, also on the pages that it leads to. */
  readonly intent: Intent | undefined;
  /** The first handler of the running step that a browser would have run, in words. */
  skippedHandler: string | undefined;
  /** Throws if the action is to decline a question and has met none, so that nothing of it may be sent. */
  checkMaySend(): void;
  /** Plans a navigation, in place of any planned before. It runs once the current events are over. */
  plan(navigation: () => Promise<unknown>): void;
  /** Navigates now. Gives the response, unless no request was made for one. */
  navigate(request: PageRequest, options?: NavigateOptions): Promise<PageResponse | undefined>;
  /** Loads the page anew. Like `navigate`, it belongs in a plan. */
  reload(): Promise<void>;
  /** Changes the URL without a request, as `history.pushState` does. */
  pushUrl(url: URL, replace: boolean): void;
  /** Sends a request as a script does. The page stays, and the answer becomes the session's last response. */
  fetch(request: PageRequest): Promise<PageResponse>;
  /** Shows what `fetch` gave as a new page, with drivers of its own. Like `navigate`, it belongs in a plan. */
  show(response: PageResponse, options?: NavigateOptions): Promise<void>;
}
