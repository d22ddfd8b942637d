import { aBoolean, aPosition, aString, checkedOptions, type Rule, type Rules, rule } from "../errors/arguments.ts";
import { isPlainObject } from "../support/objects.ts";
import type { ContextOptions } from "../tab/settings.ts";

const oneOf = (...values: unknown[]): Rule =>
  rule(values.map((value) => JSON.stringify(value)).join(" or "), (value) => values.includes(value));

const isWithin = (value: unknown, bound: number): boolean => typeof value === "number" && Math.abs(value) <= bound;

const knownToIntl = (expected: string, use: (value: string) => unknown): Rule =>
  rule(expected, (value) => {
    try {
      return typeof value === "string" && Boolean(use(value));
    } catch {
      return false;
    }
  });

const RULES: Rules<ContextOptions> = {
  locale: knownToIntl('a language tag such as "de-DE"', (tag) => new Intl.Locale(tag)),
  timezoneId: knownToIntl('a time zone such as "Europe/Berlin"', (timeZone) => Intl.DateTimeFormat("en", { timeZone })),
  permissions: rule("an array of names", (value) => Array.isArray(value) && value.every(aString.accepts)),
  geolocation: rule(
    "{ latitude, longitude } in degrees",
    (value) => isPlainObject(value) && isWithin(value.latitude, 90) && isWithin(value.longitude, 180),
  ),
  colorScheme: oneOf("light", "dark", "no-preference", null),
  reducedMotion: oneOf("reduce", "no-preference", null),
  forcedColors: oneOf("active", "none", null),
  contrast: oneOf("more", "no-preference", null),
  deviceScaleFactor: rule("a number above 0", (value) => typeof value === "number" && value > 0),
  hasTouch: aBoolean,
  isMobile: aBoolean,
  screen: rule(
    "{ width, height }",
    (value) => isPlainObject(value) && [value.width, value.height].every(aPosition.accepts),
  ),
  offline: aBoolean,
  bypassCSP: aBoolean,
  serviceWorkers: oneOf("allow", "block"),
  strictSelectors: aBoolean,
};

const CONTAINED = "It would let the browser reach past the session's origins. Use allowedOrigins or stubs.";
const UNMASKED = "Its file would hold the session's secrets. Use the option trace.";

/** Playwright's other options, each with why it is refused. */
const REFUSED: Record<string, string> = {
  proxy: CONTAINED,
  clientCertificates: CONTAINED,
  ignoreHTTPSErrors: "Use the option tls.",
  storageState: "Use the option state.",
  viewport: "Use the session's option viewport.",
  userAgent: 'Use headers: { "user-agent": "…" }.',
  extraHTTPHeaders: "Use the option headers.",
  httpCredentials: "Put them in the target's URL, or use the option headers.",
  baseURL: "The target, or the option origin, gives the base URL.",
  acceptDownloads: "Downloads are always kept, for assertDownload().",
  javaScriptEnabled: "The session's own code must run in the page. Without a browser, no script runs.",
  recordHar: UNMASKED,
  recordVideo: UNMASKED,
};

export function contextSettings(given: object = {}): ContextOptions {
  const refused = Object.keys(REFUSED).find((name) => Reflect.get(given, name) !== undefined);
  if (refused) throw new TypeError(`browser.context cannot take ${refused}. ${REFUSED[refused]}`);
  return checkedOptions("browser.context", given, RULES);
}

/** Whether it changes what a page shows or sends in ways that are not simulated. */
export const needsBrowserThroughout = (context: ContextOptions): boolean =>
  Boolean(context.isMobile || context.hasTouch || context.offline || context.screen || context.bypassCSP) ||
  (context.deviceScaleFactor ?? 1) !== 1;

export function mediaPreferences(context: ContextOptions): Record<string, string> | undefined {
  const features = Object.entries({
    "prefers-color-scheme": context.colorScheme,
    "prefers-reduced-motion": context.reducedMotion,
    "prefers-contrast": context.contrast,
    "forced-colors": context.forcedColors,
  }).filter((entry): entry is [string, never] => Boolean(entry[1]) && entry[1] !== "no-preference");
  return features.length > 0 ? Object.fromEntries(features) : undefined;
}
