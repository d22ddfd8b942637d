import { aBoolean, aDuration, aString, checkedOptions, type Rules, rule, someTexts } from "../errors/arguments.ts";
import { quote } from "../errors/wording.ts";
import type { BrowserOptions, BrowserSettings } from "../tab/settings.ts";

type Name = BrowserSettings["name"];

const aName = rule('"chromium", "firefox" or "webkit"', (value) => /^(chromium|firefox|webkit)$/.test(String(value)));

const RULES: Rules<BrowserOptions> = {
  name: aName,
  executablePath: aString,
  headless: aBoolean,
  slowMo: aDuration,
  pageErrors: rule(
    `true, false, ${someTexts.expected}`,
    (value) => aBoolean.accepts(value) || someTexts.accepts(value),
  ),
  background: someTexts,
};

function nameInEnvironment(): Name | undefined {
  const given = process.env.PASSERBY_BROWSER ?? "";
  if (/^(|0|false)$/.test(given)) return undefined;
  if (/^(1|true)$/.test(given)) return "chromium";
  if (aName.accepts(given)) return given as Name;
  throw new TypeError(`PASSERBY_BROWSER must be ${aName.expected}, not ${quote(given)}.`);
}

/** The browser that the option, or else the environment, asks for. */
export function browserSettings(option: boolean | BrowserOptions | undefined): false | BrowserSettings {
  const name = option === false ? undefined : nameInEnvironment();
  if (!option && !name) return false;
  const given = checkedOptions<BrowserOptions>("browser", option === true ? undefined : option, RULES);
  return { name: name ?? "chromium", headless: true, slowMo: 0, pageErrors: true, background: [], ...given };
}
