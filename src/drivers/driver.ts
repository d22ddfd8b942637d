import type { Element, ParentNode } from "domhandler";
import type { HttpClient } from "../net/client/http-client.ts";
import type { PageRequest, PageResponse } from "../net/messages.ts";
import type { NetworkSettings } from "../net/settings.ts";
import type { EscapeHatch } from "../tab/escape-hatch.ts";
import type { Page } from "../tab/page.ts";

/** How a session connects to live pages. */
export interface LiveOptions {
  /** Where the server mounts its live socket. Default: `"/live"`. */
  socketPath?: string;
  /** Connect params, as `new LiveSocket(…, { params })` gives them. `_csrf_token` is added from the page. */
  params?: Record<string, unknown>;
}

/** A session's options, checked and with their defaults filled in. */
export interface Settings extends NetworkSettings {
  readonly timeout: number;
  readonly validate: boolean;
  readonly live: false | LiveOptions;
}

/** How the visitor answers what an action may run into. */
export interface Intent {
  /** Whether constraint validation may block a submission. */
  readonly validate: boolean;
  /** The answer to a `data-confirm`. */
  readonly confirm: boolean;
}

/** Why an action could have no effect at all, to follow "because". Undefined if it had one. */
export type NoEffect = string | undefined;

export interface NavigateOptions {
  /** Takes the place of the current history entry. */
  readonly replace?: boolean;
  /** Saves the response, under this name unless the server gives one. */
  readonly download?: string | undefined;
}

/** What a driver may ask of the tab that its page is in. */
export interface Browser {
  readonly settings: Settings;
  readonly client: HttpClient;
  /** A driver's own note on the current history entry. */
  historyState: unknown;
  /** Plans a navigation, in place of any planned before. It runs once the current events are over. */
  plan(navigation: () => Promise<unknown>): void;
  /** Navigates now. Gives the response, unless no request was made for one. */
  navigate(request: PageRequest, options?: NavigateOptions): Promise<PageResponse | undefined>;
  /** Changes the URL without a request, as `history.pushState` does. */
  pushUrl(url: URL, replace: boolean): void;
}

/**
 * Decides what goes on the wire for one page. A step finds an element, changes its state and
 * reports here what happened; these calls return at once, and `settle` waits for what they began.
 */
export interface Driver {
  readonly isLive: boolean;
  /** Moves the focus, to nothing if `element` is undefined. Gives whether the page may change in answer. */
  focus(element: Element | undefined): boolean;
  click(element: Element, intent: Intent): NoEffect;
  /** The visitor changed `field`. `together` are others that changed with it and raise no event of their own. */
  changed(field: Element, together?: readonly Element[]): void;
  /** Presses a key; `act` is what the browser does between its going down and up. */
  press(element: Element, key: string, act: () => NoEffect): NoEffect;
  submit(form: Element, submitter: Element | undefined, intent: Intent): NoEffect;
  /** History moved to another entry of this page load. `previousState` is the note on the entry that was left. */
  traversed(previousState: unknown): void;
  /** Makes the next `settle` also wait for what the server has already set out to send. */
  catchUp?(): void;
  /** Waits for all that the calls above began. */
  settle(): Promise<void>;
  /** Resolves to true when the server changes the page, or to false if it has not within the time. */
  nextChange(milliseconds: number): Promise<boolean>;
  /** What `unwrap` hands to the test. */
  escapeHatch(scope: ParentNode): EscapeHatch;
  /** The page is being left. */
  close(): void;
}

/** Makes the driver for a page. */
export type DriverFactory = (browser: Browser, page: Page) => Driver;
