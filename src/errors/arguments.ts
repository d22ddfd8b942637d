import { types } from "node:util";
import { isPlainObject, listOf } from "../support/objects.ts";
import { capitalized, didYouMean, quote } from "./wording.ts";

/** What an argument or option must be. */
export interface Rule {
  /** Completes "must be …". */
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

/** A rule for each key of an options object. */
export type Rules<Options> = { readonly [Key in keyof Options]-?: Rule };

export const rule = (expected: string, accepts: (value: unknown) => boolean): Rule => ({ expected, accepts });

export const aBoolean = rule("true or false", (value) => typeof value === "boolean");
export const aString = rule("a string", (value) => typeof value === "string");
export const aFunction = rule("a function", (value) => typeof value === "function");
export const anObject = rule("an object", isPlainObject);
export const aSwitch = rule("true, false or an object", (value) => typeof value === "boolean" || isPlainObject(value));
export const aText = rule("a string or a RegExp", (value) => typeof value === "string" || types.isRegExp(value));
export const someTexts = rule("a string or a RegExp, or an array of them", (value) =>
  listOf(value).every(aText.accepts),
);
export const aValue = rule("a string or a number", (value) => typeof value === "string" || Number.isFinite(value));
export const aTextOrNumber = rule(
  "a string, a number or a RegExp",
  (value) => aValue.accepts(value) || types.isRegExp(value),
);
export const aBooleanOrAny = rule('true, false or "any"', (value) => typeof value === "boolean" || value === "any");
export const aCount = rule("a whole number, 0 or more", (value) => Number.isInteger(value) && (value as number) >= 0);
export const aCountOrAny = rule('a whole number or "any"', (value) => value === "any" || aCount.accepts(value));
export const aPosition = rule("a whole number from 1", (value) => aCount.accepts(value) && value !== 0);
export const aDuration = rule(
  "a number of milliseconds, from 0 to 2147483647",
  (value) => typeof value === "number" && value >= 0 && value < 2 ** 31,
);

export const aScalar = rule(
  "a string, a number or a boolean",
  (value) => aValue.accepts(value) || aBoolean.accepts(value),
);

const holdsScalars = (value: unknown): boolean =>
  isPlainObject(value) || Array.isArray(value) ? Object.values(value).every(holdsScalars) : aScalar.accepts(value);
export const someScalars = rule(
  "an object of strings, numbers and booleans, nested or in arrays",
  (value) => isPlainObject(value) && holdsScalars(value),
);

/** The kind of a wrong argument. A string's content is left out, as it may be a password. */
function kindOf(value: unknown): string {
  if (typeof value === "string") return value === "" ? "an empty string" : "a string";
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if ("then" in value) return "a promise (is an await missing?)";
  return Array.isArray(value) ? "an array" : types.isRegExp(value) ? "a RegExp" : "an object";
}

/** Gives `value` back if it meets the rule, and throws a `TypeError` that names it otherwise. */
export function checked<Value>(name: string, value: unknown, { expected, accepts }: Rule): Value {
  if (accepts(value)) return value as Value;
  const kind = kindOf(value);
  // "Must be an array of origins, not an array" would say nothing.
  throw new TypeError(`${name} must be ${expected}${expected.startsWith(kind) ? "" : `, not ${kind}`}.`);
}

/** A copy of `options` without its `undefined` values. An unknown key or a wrong type is a `TypeError`. */
export function checkedOptions<Options>(owner: string, options: unknown, rules: Rules<Options>): Options {
  const known: Record<string, unknown> = {};
  if (options === undefined) return known as Options;
  const given = checked<Record<string, unknown>>(`The options of ${owner}`, options, anObject);
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(rules, key)) {
      const names = Object.keys(rules);
      const hint = didYouMean(key, names);
      throw new TypeError(
        `${owner.replace(/^(a|the) /, capitalized)} has no option ${quote(key)}.${hint} Its options are: ${names.join(", ")}.`,
      );
    }
    if (value !== undefined) known[key] = checked(`The option ${key} of ${owner}`, value, rules[key as keyof Options]);
  }
  return known as Options;
}
