import { type Text, tidy } from "../dom/text.ts";
import type { CompiledQuery } from "../locate/query.ts";
import { xpathString } from "./xpath.ts";

/** Where a finder by name looks, in XPath. */
export interface Outline {
  /** A predicate for the kind of element. */
  readonly test: string;
  /** Attributes that may equal the text. */
  readonly keys?: readonly string[];
  /** Values that may contain it. */
  readonly texts?: readonly string[];
  /** Whether a `<label>` may contain it. */
  readonly labelled?: boolean;
}

export const asXPath = (selector: string): CompiledQuery => ({ kind: "xpath", selector });

/** A predicate for `value` containing, or being, `text`. */
export function holding(value: string, text: string, exact: boolean): string {
  const [tidied, literal] = [`normalize-space(${value})`, xpathString(tidy(text))];
  return exact ? `${tidied} = ${literal}` : `contains(${tidied}, ${literal})`;
}

export const typeIn = (types: readonly string[]): string => types.map((type) => `@type = '${type}'`).join(" or ");

/** The nearest XPath to a finder by name. A pattern has none, so only the kind of element is left of it. */
export function compileNamed(
  { test, keys = [], texts = [], labelled }: Outline,
  text: Text | undefined,
  exact: boolean,
): CompiledQuery {
  if (typeof text !== "string") return asXPath(`.//*[${test}]`);
  const label = `label[${holding(".", text, exact)}]`;
  const ways = [
    ...keys.map((key) => `@${key} = ${xpathString(text)}`),
    ...texts.map((value) => holding(value, text, exact)),
    ...(labelled ? [`@id = //${label}/@for`, `ancestor::${label}`] : []),
  ];
  return asXPath(`.//*[${test}][${ways.join(" or ")}]`);
}
