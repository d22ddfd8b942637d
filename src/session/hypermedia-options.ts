import {
  aBoolean,
  aFunction,
  anObject,
  aString,
  checked,
  checkedOptions,
  type Rules,
  rule,
} from "../errors/arguments.ts";
import { someHeaders } from "../net/header-option.ts";
import type { HtmxSettings, TurboSettings } from "../tab/settings.ts";
import type { Session } from "./types.ts";

/** How a session simulates htmx. */
export interface HtmxOptions extends Omit<HtmxSettings, "headers"> {
  /** What a listener adds to each request, such as a CSRF token. A function gets the session, to read its page and cookies. */
  headers?: Record<string, string> | ((page: Session) => Record<string, string>);
}

/** How a session simulates Turbo. */
export interface TurboOptions extends TurboSettings {}

const HTMX_RULES: Rules<HtmxOptions> = {
  version: rule("2 or 4", (value) => value === 2 || value === 4),
  config: anObject,
  headers: rule(
    "an object of strings, or a function that gives one",
    (value) => someHeaders.accepts(value) || aFunction.accepts(value),
  ),
  extensions: rule("an array of names", (value) => Array.isArray(value) && value.every(aString.accepts)),
  ignoreScripts: aBoolean,
};
const TURBO_RULES: Rules<TurboOptions> = { drive: aBoolean, rails: aBoolean, ignoreScripts: aBoolean };

/** `lendSession` gives a getter of the session. */
export function htmxSettings(
  option: boolean | HtmxOptions | undefined,
  lendSession: () => () => Session,
): false | HtmxSettings {
  if (!option) return false;
  const { headers, ...rest } = checkedOptions<HtmxOptions>("htmx", option === true ? undefined : option, HTMX_RULES);
  if (typeof headers !== "function") return { ...rest, headers };
  const session = lendSession();
  return { ...rest, headers: () => checked("What the function htmx.headers gives", headers(session()), someHeaders) };
}

export const turboSettings = (option: boolean | TurboOptions | undefined): false | TurboSettings =>
  Boolean(option) && checkedOptions<TurboOptions>("turbo", option === true ? undefined : option, TURBO_RULES);
