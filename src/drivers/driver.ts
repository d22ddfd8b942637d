import type { ParentNode } from "domhandler";
import type { BrowsingContext } from "../default-actions/browsing-context.ts";
import type { PageListener } from "../default-actions/listener.ts";
import type { PageEvents } from "../default-actions/page-events.ts";
import type { HttpClient } from "../net/client/http-client.ts";
import type { Signal } from "../support/signal.ts";
import type { EscapeHatch } from "../tab/escape-hatch.ts";
import type { Page } from "../tab/page.ts";
import type { Settings } from "../tab/settings.ts";

/** What a driver works with. All the drivers of a page get the same. */
export interface DriverHost {
  readonly context: BrowsingContext;
  readonly page: Page;
  /** Raises events and does their default actions, as a script's `click()` and `focus()` do. */
  readonly events: PageEvents;
  /** Wakes the step that waits for the page. */
  readonly signal: Signal;
}

/** Stands in for one of a page's scripts. It hears the page's events, and has only the members that it needs. */
export interface Driver extends PageListener {
  /** It has joined a live view, which `session.isLive` and failure messages tell. */
  readonly isLiveView?: boolean;
  /** The server can change the page unasked, so a step that fails waits for the signal. Such a page is never stored. */
  readonly holdsConnection?: boolean;
  /** Its page can break for good, so a typed address loads it anew, even if only the fragment differs. */
  readonly canCrash?: boolean;
  /** Whether `settle` has anything to wait for. One driver's work can give another some. */
  readonly isBusy?: boolean;
  /** Gives what lets its next timer run out, of those that do so only while a step waits and have no longer delay than this. */
  nextPoll?(maxDelay: number): (() => void) | undefined;
  /** All the page's drivers are listening: what a script does on load can be done. */
  start?(): void;
  /** Waits for all that its listeners began, and throws what went wrong. */
  settle?(): Promise<void>;
  /** Makes the next `settle` also wait for what the server has already set out to send. */
  catchUp?(): void;
  /** History moved to another entry of this page load. `previousState` is the note on the entry that was left. */
  traversed?(previousState: unknown, previousUrl: URL): void;
  /** The browser has gone to a fragment of this page by itself, and so added an entry that no script knows. */
  wentToFragment?(): void;
  /** What `unwrap` hands to the test, in place of raw requests. */
  escapeHatch?(scope: ParentNode): EscapeHatch;
  /** The page is being left. */
  close?(): void;
}

export type DriverFactory = (host: DriverHost) => Driver;

/** Says whether a page needs a driver, and loads it if so. */
export type DriverChoice = (
  page: Page,
  settings: Settings,
  client: HttpClient,
) => Promise<DriverFactory | undefined> | undefined;
