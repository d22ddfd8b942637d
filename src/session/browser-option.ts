import {
  aBoolean,
  aDuration,
  anObject,
  aString,
  aSwitch,
  checkedOptions,
  type Rules,
  rule,
  someTexts,
} from "../errors/arguments.ts";
import { quote } from "../errors/wording.ts";
import { cssTest } from "../locate/css.ts";
import type { BrowserOptions, BrowserSettings, Settings } from "../tab/settings.ts";
import { contextSettings, mediaPreferences, needsBrowserThroughout } from "./context-option.ts";

type Name = BrowserSettings["name"];

const aName = rule('"chromium", "firefox" or "webkit"', (value) => /^(chromium|firefox|webkit)$/.test(String(value)));

const RULES: Rules<BrowserOptions> = {
  when: rule('"always" or "needed"', (value) => value === "always" || value === "needed"),
  ignore: aString,
  name: aName,
  executablePath: aString,
  headless: aBoolean,
  slowMo: aDuration,
  pageErrors: rule(
    `true, false, ${someTexts.expected}`,
    (value) => aBoolean.accepts(value) || someTexts.accepts(value),
  ),
  background: someTexts,
  context: anObject,
};

function browserOfEnvironment(): Name | "auto" | undefined {
  const given = process.env.PASSERBY_BROWSER ?? "";
  if (/^(|0|false)$/.test(given)) return undefined;
  if (/^(1|true)$/.test(given)) return "chromium";
  if (given === "auto" || aName.accepts(given)) return given as Name | "auto";
  throw new TypeError(`PASSERBY_BROWSER must be "auto", ${aName.expected}, not ${quote(given)}.`);
}

export const aBrowserOption = rule(
  'true, false, "auto" or an object',
  (value) => value === "auto" || aSwitch.accepts(value),
);

interface GivenOptions {
  readonly browser?: boolean | "auto" | BrowserOptions;
  readonly htmx?: unknown;
  readonly turbo?: unknown;
  readonly stylesheets?: unknown;
}

/** The browser that the option, or else the environment, asks for: from the start, or once it is needed. */
export function browserSettings({
  browser: option,
  htmx,
  turbo,
  stylesheets,
}: GivenOptions): Pick<Settings, "browser" | "auto"> {
  const ofEnvironment = option === false ? undefined : browserOfEnvironment();
  if (!option && !ofEnvironment) return { browser: false, auto: undefined };
  const named = ofEnvironment === "auto" ? undefined : ofEnvironment;
  const {
    when = option === "auto" || !option ? "needed" : "always",
    ignore,
    ...given
  } = checkedOptions<BrowserOptions>("browser", typeof option === "object" ? option : undefined, RULES);
  // A malformed selector fails here, and not at the first script.
  if (ignore !== undefined) cssTest(ignore);
  const context = contextSettings(given.context);
  const browser = {
    name: named ?? "chromium",
    headless: true,
    slowMo: 0,
    pageErrors: true,
    background: [],
    ...given,
    context,
  };
  if (when === "always" || named || needsBrowserThroughout(context)) return { browser, auto: undefined };
  const detects = { htmx: htmx === undefined, turbo: turbo === undefined, stylesheets: stylesheets === undefined };
  return { browser: false, auto: { browser, ignore, detects, preferences: mediaPreferences(context) } };
}
