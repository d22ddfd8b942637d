import type { Element } from "domhandler";
import { hasAttribute } from "../dom/nodes.ts";
import { isSimpleColor, simpleColor } from "./color.ts";
import { fieldType, integerAttribute, TEXT_TYPES } from "./controls.ts";
import { withAsciiDomain } from "./email.ts";
import { boundsOf, decimal, decimalSum, NUMERIC_TYPES, type NumericType } from "./numeric.ts";

const stripNewlines = (text: string): string => text.replace(/[\r\n]/g, "");
const trimAscii = (text: string): string => text.replace(/^[\t\n\f\r ]+|(?<![\t\n\f\r ])[\t\n\f\r ]+$/g, "");

function sanitizeRange(input: Element, type: NumericType, text: string): string {
  const { min = 0, max: givenMax = 100, step, base } = boundsOf(input, type);
  const max = Math.max(min, givenMax);
  const clamped = Math.min(max, Math.max(min, type.parse(text) ?? decimalSum(min / 2, max / 2)));
  if (step === undefined) return String(clamped);
  let rounded = decimalSum(base, Math.round(decimal(decimalSum(clamped, -base) / step)) * step);
  if (rounded > max) rounded = decimalSum(rounded, -step);
  else if (rounded < min) rounded = decimalSum(rounded, step);
  return String(rounded >= min && rounded <= max ? rounded : clamped);
}

/** The shortest spelling of a valid local date and time. */
const normalizeDateTime = (text: string): string =>
  text
    .replace(" ", "T")
    .replace(/^0+(?=\d{4})/, "")
    .replace(/\.0*$|(\.\d*[1-9])0*$/, "$1")
    .replace(/(T\d\d:\d\d):00$/, "$1");

/** HTML's value sanitisation algorithm: what `field` holds after being given `text`. */
export function sanitize(field: Element, text: string): string {
  const type = fieldType(field);
  if (type === "textarea") return text.replace(/\r\n?/g, "\n");
  if (type === "email") {
    const addresses = hasAttribute(field, "multiple") ? text.split(",") : [text];
    return addresses.map((address) => withAsciiDomain(trimAscii(stripNewlines(address)))).join(",");
  }
  if (type === "url") return trimAscii(stripNewlines(text));
  if (TEXT_TYPES.has(type)) return stripNewlines(text);
  if (type === "color") return simpleColor(text);

  const numeric = NUMERIC_TYPES.get(type);
  if (!numeric) return text;
  if (type === "range") return sanitizeRange(field, numeric, text);
  if (numeric.parse(text) === undefined) return "";
  return type === "datetime-local" ? normalizeDateTime(text) : text;
}

/** An example of what `field` takes, if it cannot hold `text` at all. */
export function expectedFormat(field: Element, text: string): string | undefined {
  const type = fieldType(field);
  if (type === "color") return isSimpleColor(text) ? undefined : "#336699";
  const numeric = NUMERIC_TYPES.get(type);
  if (!numeric || (text === "" && type !== "range")) return undefined;
  return numeric.parse(text) === undefined ? numeric.example : undefined;
}

/** What `field` holds after a person has typed `text` into it. */
export function typedValue(field: Element, text: string): string {
  const type = fieldType(field);
  if (type !== "textarea" && !TEXT_TYPES.has(type)) return sanitize(field, text);
  let typed = type === "textarea" ? sanitize(field, text) : stripNewlines(text);
  const maxLength = integerAttribute(field, "maxlength");
  // The limit counts UTF-16 units, but never splits a character.
  if (maxLength !== undefined && typed.length > maxLength)
    typed = typed.slice(0, maxLength).replace(/[\ud800-\udbff]$/, "");
  // Chromium does not trim a URL that was typed, so a server must cope with the spaces.
  return type === "url" ? typed : sanitize(field, typed);
}
