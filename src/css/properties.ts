import { ident } from "css-tree/utils";
import { DISPLAY } from "../dom/display.ts";
import type { StyleProperty } from "../dom/styles.ts";
import { componentsOf, T } from "./tokens.ts";

/** The properties that the cascade is worked out for. `float` and `position` have a say in the computed `display`. */
export const PROPERTIES: Readonly<
  Record<StyleProperty, { readonly valid: RegExp; readonly initial: string; readonly inherits?: true }>
> = {
  display: { valid: DISPLAY, initial: "inline" },
  visibility: { valid: /^(visible|hidden|collapse)$/, initial: "visible", inherits: true },
  "content-visibility": { valid: /^(visible|auto|hidden)$/, initial: "visible" },
  "pointer-events": {
    valid: /^(auto|none|all|bounding-box|visible|(visible)?(painted|fill|stroke))$/,
    initial: "auto",
    inherits: true,
  },
  float: { valid: /^(none|left|right|inline-(start|end))$/, initial: "none" },
  position: { valid: /^(static|relative|sticky|absolute|fixed)$/, initial: "static" },
};

export const isFollowed = (name: string): name is StyleProperty => Object.hasOwn(PROPERTIES, name);

export const isCustom = (name: string): boolean => name.startsWith("--");

export const isCssWide = (value: string): boolean => /^(inherit|initial|unset|revert|revert-layer)$/.test(value);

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
