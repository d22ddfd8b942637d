import type { Element, ParentNode } from "domhandler";
import { isElement, isText } from "./nodes.ts";
import { foldsAway, hidingOf, ownHiding, ownVisibility } from "./visibility.ts";

/** A text to look for: a string, or a pattern that is tested as it is. */
export type Text = string | RegExp;

const BLOCKS = new Set(
  `address article aside blockquote body br caption center dd details dialog dir div dl dt fieldset figcaption figure
  footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li listing main menu nav ol optgroup option p pre search section
  select summary table tbody td tfoot th thead tr ul xmp`.split(/\s+/),
);

/** Elements whose text is code or fallback, not content. */
const NOT_CONTENT = new Set(["script", "style", "noscript", "iframe", "noembed", "noframes"]);

const UNTIDY = /[^ -~]| {2}|^ | $/;

/** Collapses whitespace, no-break spaces included, and composes accents, so that texts that look alike compare equal. */
export const tidy = (text: string): string =>
  UNTIDY.test(text)
    ? text
        .replace(/\s{2,}|[^\S ]/g, " ")
        .trim()
        .normalize()
    : text;

/** A test for tidy text: equality if `exact`, otherwise a substring. */
export function textMatcher(wanted: Text, exact: boolean): (text: string) => boolean {
  // search() ignores the lastIndex of a global pattern.
  if (typeof wanted !== "string") return (text) => text.search(wanted) >= 0;
  const needle = tidy(wanted);
  return exact ? (text) => text === needle : (text) => text.includes(needle);
}

/** Gives the text that stands for an element, or undefined to read its children. */
export type Substitute = (element: Element) => string | undefined;

/** The untidied text below `parent`, with a space at each block boundary. */
export function gatherText(parent: ParentNode, substitute?: Substitute): string {
  let text = "";
  for (const child of parent.children) {
    if (isText(child)) text += child.data;
    else if (isElement(child) && !NOT_CONTENT.has(child.name)) {
      const inner = substitute?.(child) ?? gatherText(child, substitute);
      text += BLOCKS.has(child.name) ? ` ${inner} ` : inner;
    }
  }
  return text;
}

/** The tidy text of `parent`, hidden parts included. */
export const textOf = (parent: ParentNode): string => tidy(gatherText(parent));

function gatherVisibleText(parent: ParentNode, inherited: boolean): string {
  let text = "";
  for (const child of parent.children) {
    if (isElement(parent) && foldsAway(parent, child)) continue;
    if (isText(child)) text += inherited ? child.data : " ";
    // A textarea's children are its default value, not what it shows.
    else if (isElement(child) && !NOT_CONTENT.has(child.name) && child.name !== "textarea" && !ownHiding(child)) {
      const inner = gatherVisibleText(child, ownVisibility(child) ?? inherited);
      text += BLOCKS.has(child.name) ? ` ${inner} ` : inner;
    }
  }
  return text;
}

/** The tidy text of `parent` that a person can see. */
export const visibleTextOf = (parent: ParentNode): string =>
  isElement(parent) && hidingOf(parent) ? "" : tidy(gatherVisibleText(parent, true));

/** The innermost element below `parent` whose text passes the test, on the first path that has one. */
export function holderOf(parent: ParentNode, matches: (text: string) => boolean): Element | undefined {
  let holder: Element | undefined;
  for (;;) {
    const { children } = holder ?? parent;
    // An only child has its parent's text, which is then not gathered again.
    const isKnown = holder !== undefined && children.length === 1;
    const child = children
      .filter(isElement)
      .find((each) => !NOT_CONTENT.has(each.name) && (isKnown || matches(textOf(each))));
    if (!child) return holder;
    holder = child;
  }
}

/** The text of the direct children as written, such as a textarea's default value. */
export const childText = (element: Element): string =>
  element.children.map((child) => (isText(child) ? child.data : "")).join("");

/** Collapses ASCII whitespace alone, as HTML does for a title or an option's value. */
export const stripAndCollapse = (text: string): string => text.replace(/[\t\n\f\r ]+/g, " ").replace(/^ | $/g, "");
