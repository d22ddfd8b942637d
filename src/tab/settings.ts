import type { NetworkSettings } from "../net/settings.ts";
import { listOf } from "../support/objects.ts";

/** How a session connects to live pages. */
export interface LiveOptions {
  /** Where the server mounts its live socket. Default: `"/live"`. */
  socketPath?: string;
  /** Connect params, as `new LiveSocket(…, { params })` gives them. `_csrf_token` is added from the page. */
  params?: Record<string, unknown>;
  /** When the server ends the socket, reconnects and joins again as a browser does. Default: `false`, a `LiveError`. */
  reconnect?: boolean;
}

/** How a session simulates htmx. */
export interface HtmxSettings {
  /** The major version, where neither the address of the page's script nor its content tells. Default: none. */
  version?: 2 | 4;
  /** What a script sets in `htmx.config`. It goes over the page's `<meta name="htmx-config">`. Default: none. */
  config?: Record<string, unknown>;
  headers?: Record<string, string> | (() => Record<string, string>);
  /** For htmx 4, the extensions that are loaded unseen: `"sse"`, `"ws"` or `"prompt"`. Default: those that its scripts name. */
  extensions?: readonly string[];
  /** Passes over inline JavaScript and extensions that are not understood. Default: `false`, an `ElementError`. */
  ignoreScripts?: boolean;
}

/** How a session simulates Turbo. */
export interface TurboSettings {
  /** `false` is `Turbo.session.drive = false`. Default: `true`, unless an inline script sets that. */
  drive?: boolean;
  /** Sends other methods as a POST with `_method`, as turbo-rails does. Default: whether the page's import map names it. */
  rails?: boolean;
  /** Passes over stream actions that are not Turbo's own. Default: `false`, an `ElementError`. */
  ignoreScripts?: boolean;
}

/** Which style sheets a session reads. */
export interface StylesheetOptions {
  /** CSS text that applies to every page, before its own sheets: for one that is on a CDN, or is not built in tests. Default: none. */
  extra?: string | readonly string[];
  /** The sheets to pass over: a text that their URL contains, or a pattern. Default: none. */
  ignore?: string | RegExp | readonly (string | RegExp)[];
}

/** Those of Playwright's context options that a session hands on. Each has Playwright's default. */
export interface ContextOptions {
  /** Such as `"de-DE"`. It is the page's language, and that of `Accept-Language`. */
  locale?: string;
  /** Such as `"Europe/Berlin"`. */
  timezoneId?: string;
  /** Granted besides those of the clipboard. */
  permissions?: readonly string[];
  geolocation?: { latitude: number; longitude: number; accuracy?: number };
  colorScheme?: "light" | "dark" | "no-preference" | null;
  reducedMotion?: "reduce" | "no-preference" | null;
  forcedColors?: "active" | "none" | null;
  contrast?: "more" | "no-preference" | null;
  deviceScaleFactor?: number;
  hasTouch?: boolean;
  isMobile?: boolean;
  screen?: Viewport;
  offline?: boolean;
  bypassCSP?: boolean;
  serviceWorkers?: "allow" | "block";
  strictSelectors?: boolean;
}

/** Which real browser a session runs in, and how. */
export interface BrowserOptions {
  /** `"needed"` runs without a browser until a step needs one. `PASSERBY_BROWSER=chromium` goes over that. Default: `"always"`. */
  when?: "always" | "needed";
  /** With `when: "needed"`, a CSS selector for the elements whose scripts are known to be harmless. Default: none. */
  ignore?: string;
  /** Only `"chromium"` works: the others fail the first step. Default: what `PASSERBY_BROWSER` names, else `"chromium"`. */
  name?: "chromium" | "firefox" | "webkit";
  /** Default: Playwright's own browser, else a Chromium on `PATH`. */
  executablePath?: string;
  /** `false` shows its window. Default: `true`. */
  headless?: boolean;
  /** Milliseconds to pause at each input, for a person to follow. Default: 0. */
  slowMo?: number;
  /** Whether an uncaught error in the page fails the step. Texts or patterns name the errors that do not. Default: `true`. */
  pageErrors?: boolean | string | RegExp | readonly (string | RegExp)[];
  /** The requests that no step waits for, such as a long poll: a text that their URL contains, or a pattern. Default: none. */
  background?: string | RegExp | readonly (string | RegExp)[];
  /** Options of Playwright's context, such as `locale` and `timezoneId`. Default: none. */
  context?: ContextOptions;
}

export type BrowserSettings = Required<Omit<BrowserOptions, "executablePath" | "when" | "ignore">> &
  Pick<BrowserOptions, "executablePath">;

/** What a session needs in order to go on in a browser. */
export interface AutoSettings {
  readonly browser: BrowserSettings;
  readonly ignore: string | undefined;
  /** The values that its context gives to media features, by their names. */
  readonly preferences: Readonly<Record<string, string>> | undefined;
  /** The options that the test has not set, so that each page decides. */
  readonly detects: Readonly<Record<"htmx" | "turbo" | "stylesheets", boolean>>;
}

/** The size of the window's content, in CSS pixels. */
export interface Viewport {
  width: number;
  height: number;
}

/** A session's options, checked and with their defaults filled in. */
export interface Settings extends NetworkSettings {
  readonly timeout: number;
  /** What `timeout` is, or would be, in a browser. */
  readonly browserTimeout: number;
  readonly validate: boolean;
  readonly live: false | LiveOptions;
  readonly htmx: false | HtmxSettings;
  readonly turbo: false | TurboSettings;
  readonly browser: false | BrowserSettings;
  /** Set for as long as a session with `browser: "auto"` does without one. */
  readonly auto: AutoSettings | undefined;
  readonly stylesheets: false | StylesheetOptions;
  /** `resizeWindow` changes it. */
  readonly viewport: Viewport;
}

/** Whether `text` contains one of the strings, or matches one of the patterns. */
export const matchesAny = (text: string, patterns: string | RegExp | readonly (string | RegExp)[] = []): boolean =>
  listOf(patterns).some((pattern) =>
    typeof pattern === "string" ? text.includes(pattern) : text.search(pattern) >= 0,
  );

/** Whether the option `stylesheets` passes over the sheet at `url`. */
export const isIgnoredSheet = ({ stylesheets }: Settings, { href }: URL): boolean =>
  stylesheets !== false && matchesAny(href, stylesheets.ignore);

/** Whether the option `browser` says that no step waits for this address. */
export const isBackground = ({ browser }: Settings, address: string): boolean =>
  browser !== false && matchesAny(address, browser.background);
