import type { NetworkSettings } from "../net/settings.ts";

/** How a session connects to live pages. */
export interface LiveOptions {
  /** Where the server mounts its live socket. Default: `"/live"`. */
  socketPath?: string;
  /** Connect params, as `new LiveSocket(…, { params })` gives them. `_csrf_token` is added from the page. */
  params?: Record<string, unknown>;
  /** When the server ends the socket, reconnects and joins again as a browser does. Default: `false`, a `LiveError`. */
  reconnect?: boolean;
}

/** Which real browser a session runs in, and how. */
export interface BrowserOptions {
  /** Only Chromium is tested. Default: what `PASSERBY_BROWSER` names, else `"chromium"`. */
  name?: "chromium" | "firefox" | "webkit";
  /** Default: Playwright's own browser, else a Chromium on `PATH`. */
  executablePath?: string;
  /** `false` shows its window. Default: `true`. */
  headless?: boolean;
  /** Milliseconds to pause at each input, for a person to follow. Default: 0. */
  slowMo?: number;
  /** Whether an uncaught error in the page fails the step. Default: `true`. */
  pageErrors?: boolean;
}

export type BrowserSettings = Required<Omit<BrowserOptions, "executablePath">> & Pick<BrowserOptions, "executablePath">;

/** The size of the window's content, in CSS pixels. */
export interface Viewport {
  width: number;
  height: number;
}

/** A session's options, checked and with their defaults filled in. */
export interface Settings extends NetworkSettings {
  readonly timeout: number;
  readonly validate: boolean;
  readonly live: false | LiveOptions;
  readonly browser: false | BrowserSettings;
  readonly viewport: Viewport;
}
