import { parse } from "css-what";
import { aScalar, checked, rule } from "../errors/arguments.ts";
import { quote } from "../errors/wording.ts";
import { cssIdentifier, cssString } from "../locate/css.ts";
import { isPlainObject } from "../support/objects.ts";

/** Attributes by name. `true` tests presence and `false` drops the key; a value is the whole attribute. */
export interface AttributeShorthand {
  readonly [name: string]: string | number | boolean;
}

/**
 * A CSS selector as data: `{ testRole: "x" }` is `[test-role='x']`, `{ p: { class: "a" } }` is `p[class='a']`, and an
 * array joins its items as descendants.
 */
export type Shorthand =
  { readonly [name: string]: string | number | boolean | AttributeShorthand } | readonly (string | Shorthand)[];

export const aShorthand = rule(
  "a CSS selector, or an object or array as shorthand for one",
  (value) => typeof value === "string" || Array.isArray(value) || isPlainObject(value),
);

const dashed = (key: string): string =>
  cssIdentifier(key.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[^_])_/g, "-").toLowerCase());

function attributeTest(key: string, value: unknown): string {
  checked(`The value of ${quote(key)} in a selector`, value, aScalar);
  if (typeof value === "boolean") return value ? `[${dashed(key)}]` : "";
  return `[${dashed(key)}=${cssString(String(value))}]`;
}

function fromObject(shorthand: object): string {
  const parts = Object.entries(shorthand).map(([key, value]) => {
    if (!isPlainObject(value)) return attributeTest(key, value);
    const tests = Object.entries(value).map((entry) => attributeTest(...entry));
    return ` ${dashed(key)}${tests.join("")}`;
  });
  return parts.join("").trimStart();
}

/** A list such as `a, b` must stay one item among its neighbours. */
function grouped(selector: string): string {
  try {
    return parse(selector).length > 1 ? `:is(${selector})` : selector;
  } catch {
    // It is reported when the whole selector is compiled.
    return selector;
  }
}

/** The CSS that a string or shorthand stands for. */
export function toCss(given: unknown): string {
  const selector = checked<string | Shorthand>("A selector", given, aShorthand);
  if (typeof selector === "string") return selector;
  const parts = Array.isArray(selector) ? selector.map((item) => grouped(toCss(item))) : [fromObject(selector)];
  return parts.filter(Boolean).join(" ");
}
