import { lazyRequire } from "../support/lazy.ts";
import { evaluate } from "./logic.ts";
import { accepted, hasVariable, isCustom, isFollowed } from "./properties.ts";
import { SelectorList } from "./selectors.ts";
import { type Component, componentsOf, T } from "./tokens.ts";

// Its grammar of all properties takes long to load, and few sheets hide anything by such a condition.
const cssTree = lazyRequire<typeof import("css-tree")>("css-tree");

/** What that grammar has and Chromium has not. Sheets use these to tell browsers apart. */
const OF_OTHER_BROWSERS =
  /(^|[\s:(])-(moz|ms|o|apple)-|^(-webkit-(touch-callout|hyphens|backdrop-filter|overflow-scrolling)|hanging-punctuation):/;

function supportsTerm({ word, inner, children: [name, colon] = [] }: Component): boolean {
  if (word === "selector(") return new SelectorList(inner).isValid;
  if (word === "font-format(") return /^(woff2?|opentype|truetype|collection)$/i.test(inner.trim());
  if (word !== "(" || name?.type !== T.Ident || colon?.type !== T.Colon) return false;
  const [property, value] = [name.word, inner.replace(/^[^:]*:|!\s*important\s*$/gi, "").trim()];
  if (isCustom(property)) return true;
  if (isFollowed(property)) return accepted(property, value) !== undefined;
  if (OF_OTHER_BROWSERS.test(`${property}:${value.toLowerCase()}`)) return false;
  return cssTree().lexer.matchProperty(property, hasVariable(value) ? "initial" : value).error === null;
}

/** Whether the condition of an `@supports` holds in Chromium. */
export const isSupported = (condition: string): boolean => evaluate(componentsOf(condition), supportsTerm) === true;
