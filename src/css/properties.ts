import { ident } from "css-tree/utils";
import type { StyleProperty } from "../dom/style-properties.ts";
import { isCssWide, PROPERTIES } from "../dom/style-properties.ts";
import { componentsOf, T } from "./tokens.ts";

export const isFollowed = (name: string): name is StyleProperty => Object.hasOwn(PROPERTIES, name);

export const isCustom = (name: string): boolean => name.startsWith("--");

export const hasVariable = (value: string): boolean => /\bvar\(/i.test(value);

/** A value of keywords, in its plainest spelling. */
export const keywordsOf = (value: string): string =>
  /^[a-z-]*$/.test(value)
    ? value
    : componentsOf(value)
        .map(({ type, word }) => (type === T.Ident ? ident.decode(word).toLowerCase() : word))
        .join(" ");

/** The value as the cascade keeps it. Undefined if a browser drops the declaration. */
export function accepted(property: StyleProperty, value: string): string | undefined {
  if (hasVariable(value)) return value;
  const keywords = keywordsOf(value);
  return isCssWide(keywords) || PROPERTIES[property].valid.test(keywords) ? keywords : undefined;
}
