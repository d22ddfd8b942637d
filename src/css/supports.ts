import type { Lexer, SyntaxConfig } from "css-tree";
import { lazyRequire } from "../support/lazy.ts";
import { evaluate } from "./logic.ts";
import { accepted, isCustom, isFollowed } from "./properties.ts";
import { SelectorList } from "./selectors.ts";
import { type Component, componentsOf, T } from "./tokens.ts";

// Its grammar of all properties takes long to load, and few sheets hide anything by such a condition.
const cssTree = lazyRequire<typeof import("css-tree")>("css-tree");

const patches = lazyRequire<{ next: Partial<SyntaxConfig> }>("@csstools/css-syntax-patches-for-csstree");
let lexer: Lexer | undefined;

/** A value with one of these is checked only once that is filled in, so any property accepts it. */
const SUBSTITUTION = /(?<![\w-])(var|env|attr|if)\(/i;

/** What that grammar has and Chromium has not. Sheets use these to tell browsers apart. */
const OF_OTHER_BROWSERS =
  /(^|[\s:(])-(moz|ms|o|apple)-|^(-webkit-(touch-callout|hyphens|backdrop-filter|overflow-scrolling)|hanging-punctuation):/;

function supportsTerm({ word, inner, children: [name, colon] = [] }: Component): boolean {
  if (word === "selector(") return new SelectorList(inner).isValid;
  if (word === "font-format(") return /^(woff2?|opentype|truetype|collection)$/i.test(inner.trim());
  if (word !== "(" || name?.type !== T.Ident || colon?.type !== T.Colon) return false;
  const [property, value] = [name.word, inner.replace(/^[^:]*:|!\s*important\s*$/gi, "").trim()];
  if (isCustom(property)) return true;
  const isOpen = SUBSTITUTION.test(value);
  if (isFollowed(property)) return isOpen || accepted(property, value) !== undefined;
  if (OF_OTHER_BROWSERS.test(`${property}:${value.toLowerCase()}`)) return false;
  lexer ??= cssTree().fork(patches().next).lexer;
  return lexer.matchProperty(property, isOpen ? "initial" : value).error === null;
}

/** Whether the condition of an `@supports` holds in Chromium. */
export const isSupported = (condition: string): boolean => evaluate(componentsOf(condition), supportsTerm) === true;
