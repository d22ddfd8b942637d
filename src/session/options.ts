import { types } from "node:util";
import { DEFAULT_MAX_DEPTH } from "../dom/parse.ts";
import {
  aBoolean,
  aCount,
  aDuration,
  aFunction,
  anObject,
  aPosition,
  aString,
  aSwitch,
  checkedOptions,
  type Rules,
  rule,
  someTexts,
} from "../errors/arguments.ts";
import { quote } from "../errors/wording.ts";
import { checkedHeaders, someHeaders, TOKEN } from "../net/header-option.ts";
import type { SavedState } from "../net/saved-state.ts";
import type { Certificates, Limits } from "../net/settings.ts";
import { anAddress } from "../net/targets/address.ts";
import { resolveStubs, type Stub } from "../net/targets/stubs.ts";
import { aliasPattern, httpUrl, resolveTarget } from "../net/targets/target.ts";
import { listOf } from "../support/objects.ts";
import type { BrowserOptions, LiveOptions, Settings, StylesheetOptions, Viewport } from "../tab/settings.ts";
import { aBrowserOption, browserSettings } from "./browser-option.ts";
import type { HtmxOptions, TurboOptions } from "./hypermedia-options.ts";
import { htmxSettings, turboSettings } from "./hypermedia-options.ts";
import { aState, stateSettings } from "./state-option.ts";
import { aFolder, type TraceOptions, traceSettings } from "./trace-option.ts";
import type { Session } from "./types.ts";

/** The options of `createSession` and `visit`. */
export interface SessionOptions {
  /** Sent with every request to the target's origin, and to no other. They replace a browser's headers of the same name. */
  headers?: Record<string, string>;
  /** Cookies that the visitor starts with, for the target's origin. Values are sent as they are given. */
  cookies?: Record<string, string>;
  /** The cookies and storage to start with: what `saveState` or Playwright's `storageState` gave, or the path of that JSON. Default: none. */
  state?: SavedState | string | URL;
  /** What an in-process app sees as its own origin. Default: `http://localhost`, or a listening server's address. */
  origin?: string | URL;
  /**
   * Further origins at which the same in-process app answers, such as `"https://*.example.test"` for its subdomains.
   * They get the session's `headers` too. Default: none.
   */
  aliases?: readonly (string | URL)[];
  /** How long a step waits for the page to change, or skips ahead to its refresh, in milliseconds. Default: 1000, and 5000 in a browser. */
  timeout?: number;
  /** How long a navigation, redirects and body included, or a live reply may take, in milliseconds. Default: 10000. */
  requestTimeout?: number;
  /** Whether constraint validation blocks a submission, as in a browser. Default: `true`. */
  validate?: boolean;
  /** Other origins that links, forms and redirects may reach. Default: none. */
  allowedOrigins?: readonly (string | URL)[];
  /** What answers in the place of other origins, by origin or URL prefix. They get none of the session's `headers`. Default: none. */
  stubs?: Record<string, Stub>;
  /** Bounds on what a server may send. Each has a default. */
  limits?: Partial<Limits>;
  /** `false` stays on the HTTP render of a live page. Default: live pages are joined, at `/live`. */
  live?: boolean | LiveOptions;
  /** Does what htmx 2 or 4 does on the pages that load it. Default: `false`. */
  htmx?: boolean | HtmxOptions;
  /** Does what Turbo does on the pages that load it. Default: `false`. */
  turbo?: boolean | TurboOptions;
  /** Lets the page's style sheets decide what is visible. Default: `false`. */
  stylesheets?: boolean | StylesheetOptions;
  /**
   * Runs the session in a real browser, which needs `playwright-core`. `"auto"` does so from the step that needs one, and
   * until then has `htmx`, `turbo` and `stylesheets` on. Default: `false`, unless `PASSERBY_BROWSER` is set.
   */
  browser?: boolean | "auto" | BrowserOptions;
  /** The size of the window's content. Default: 1280 by 720. */
  viewport?: Partial<Viewport>;
  /** `ca` holds the certificate authorities to trust, in PEM form. Default: those of Node. */
  tls?: { ca?: Certificates };
  /** Writes a file that shows each step, its page and its requests, when a step fails. A string is its folder. Default: `false`, unless `PASSERBY_TRACE` is set. */
  trace?: boolean | string | TraceOptions;
  /** Called for each step, in order, with the step as failure messages show it. */
  onStep?: (step: string) => void;
}

const MEBIBYTE = 1024 * 1024;
const DEFAULT_LIMITS: Required<Limits> = {
  redirects: 20,
  bodyBytes: 64 * MEBIBYTE,
  frameBytes: 64 * MEBIBYTE,
  depth: DEFAULT_MAX_DEPTH,
  chain: 100,
};

const someOrigins = rule("an array of origins", (value) => Array.isArray(value) && value.every(anAddress.accepts));

const RULES: Rules<SessionOptions> = {
  headers: someHeaders,
  cookies: someHeaders,
  state: aState,
  origin: anAddress,
  aliases: someOrigins,
  timeout: aDuration,
  requestTimeout: rule("a number of milliseconds above 0", (value) => aDuration.accepts(value) && value !== 0),
  validate: aBoolean,
  allowedOrigins: someOrigins,
  stubs: anObject,
  limits: anObject,
  live: rule("false or an object", (value) => aBoolean.accepts(value) || anObject.accepts(value)),
  htmx: aSwitch,
  turbo: aSwitch,
  stylesheets: aSwitch,
  browser: aBrowserOption,
  viewport: anObject,
  tls: anObject,
  trace: rule("true, false, a folder or an object", (value) => aSwitch.accepts(value) || aFolder.accepts(value)),
  onStep: aFunction,
};
const LIMIT_RULES: Rules<Limits> = {
  redirects: aCount,
  bodyBytes: aPosition,
  frameBytes: aPosition,
  depth: aPosition,
  chain: aPosition,
};
const LIVE_RULES: Rules<LiveOptions> = {
  socketPath: rule(
    'a path that starts with one "/"',
    (value) => aString.accepts(value) && /^\/(?![/\\])/.test(value as string),
  ),
  params: anObject,
  reconnect: aBoolean,
};
const STYLESHEET_RULES: Rules<StylesheetOptions> = {
  extra: rule("CSS text, or an array of such", (value) => listOf(value).every(aString.accepts)),
  ignore: someTexts,
};
const VIEWPORT_RULES: Rules<Viewport> = { width: aPosition, height: aPosition };
const TLS_RULES: Rules<{ ca?: Certificates }> = {
  ca: rule("PEM text or bytes, or an array of them", (value) =>
    listOf(value).every((pem) => aString.accepts(pem) || types.isUint8Array(pem)),
  ),
};

function checkedCookies(cookies: Record<string, string> = {}): Record<string, string> {
  for (const [name, value] of Object.entries(cookies)) {
    if (!TOKEN.test(name)) throw new TypeError(`${quote(name)} is not a valid cookie name.`);
    if (/[^ -~]|;/.test(value))
      throw new TypeError(`The cookie ${name} has a ";" or is not printable ASCII: encode its value first.`);
  }
  return cookies;
}

export interface SessionSettings extends Settings, Pick<SessionOptions, "onStep"> {
  readonly trace: false | Required<TraceOptions>;
}

export function resolveOptions(target: unknown, given: unknown, lendSession: () => () => Session): SessionSettings {
  const options = checkedOptions<SessionOptions>("the session", given, RULES);
  const { browser, auto } = browserSettings(options);
  const browserTimeout = options.timeout ?? 5000;
  const {
    timeout = browser ? browserTimeout : 1000,
    requestTimeout = 10_000,
    validate = true,
    allowedOrigins = [],
    live = true,
    htmx = auto !== undefined,
    turbo = auto !== undefined,
    stylesheets = auto !== undefined,
    onStep,
  } = options;
  const resolved = resolveTarget(target, options.origin);
  return {
    target: resolved,
    aliases: options.aliases?.map((alias) => aliasPattern(alias, resolved)) ?? [],
    allowedOrigins: new Set(allowedOrigins.map((each) => httpUrl("An allowed origin", each).origin)),
    stubs: resolveStubs(options.stubs),
    state: stateSettings(options.state),
    language: auto?.browser.context.locale,
    headers: checkedHeaders(options.headers),
    cookies: checkedCookies(options.cookies),
    limits: { ...DEFAULT_LIMITS, ...checkedOptions<Partial<Limits>>("limits", options.limits, LIMIT_RULES) },
    live: live && checkedOptions<LiveOptions>("live", live === true ? undefined : live, LIVE_RULES),
    htmx: htmxSettings(htmx, lendSession),
    turbo: turboSettings(turbo),
    stylesheets:
      stylesheets &&
      checkedOptions<StylesheetOptions>(
        "stylesheets",
        stylesheets === true ? undefined : stylesheets,
        STYLESHEET_RULES,
      ),
    browser,
    auto,
    viewport: {
      width: 1280,
      height: 720,
      ...checkedOptions<Partial<Viewport>>("viewport", options.viewport, VIEWPORT_RULES),
    },
    ca: checkedOptions<{ ca?: Certificates }>("tls", options.tls, TLS_RULES).ca,
    timeout,
    browserTimeout,
    requestTimeout,
    validate,
    trace: traceSettings(options.trace),
    onStep,
  };
}
