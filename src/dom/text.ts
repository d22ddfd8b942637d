import type { Element } from "domhandler";
import { isText } from "./nodes.ts";

/** A text to look for: a string, or a pattern that is tested as it is. */
export type Text = string | RegExp;

const UNTIDY = /[^ -~]| {2}|^ | $/;

/** Soft hyphens, zero-width spaces, word joiners and the marks of direction. */
const INVISIBLE = /[\u00ad\u061c\u180e\u200b\u200e\u200f\u202a-\u202e\u2060-\u2064\u2066-\u206f\ufeff]|\u034f/g;
/** Joiners shape emoji and some scripts. After anything else they do not show. */
const IDLE_JOINERS = /(?<=^|[\s\p{P}\d\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}])(?:\u200c|\u200d)+/gu;

/** As `tidy`, for a piece of a longer text, which keeps a space at either end. */
export const tidyPiece = (text: string): string =>
  UNTIDY.test(text)
    ? text
        .replace(INVISIBLE, "")
        .replace(IDLE_JOINERS, "")
        .replace(/\s{2,}|[^\S ]/g, " ")
        .normalize()
    : text;

/** Collapses whitespace, drops invisible characters and composes accents, so that texts that look alike compare equal. */
export const tidy = (text: string): string => tidyPiece(text).trim();

/** A test for tidy text: equality if `exact`, otherwise a substring. */
export function textMatcher(wanted: Text, exact: boolean): (text: string) => boolean {
  // search() ignores the lastIndex of a global pattern.
  if (typeof wanted !== "string") return (text) => text.search(wanted) >= 0;
  const needle = tidy(wanted);
  return exact ? (text) => text === needle : (text) => text.includes(needle);
}

/** The text of the direct children as written, such as a textarea's default value. */
export const childText = (element: Element): string =>
  element.children.map((child) => (isText(child) ? child.data : "")).join("");

/** Collapses ASCII whitespace alone, as HTML does for a title or an option's value. */
export const stripAndCollapse = (text: string): string => text.replace(/[\t\n\f\r ]+/g, " ").replace(/^ | $/g, "");
