// How a message shows several matches, so that a reader can tell which is which.

import type { Element } from "domhandler";
import { placeOf, tagOf } from "../dom/describe.ts";
import { shownTextOf, textOf } from "../dom/read-text.ts";
import { isVisible } from "../dom/visibility.ts";
import { closest, contains, parentElement } from "../dom/walk.ts";
import { clip, list, MAX_LISTED, quote } from "../errors/wording.ts";
import { isCheckable } from "../forms/controls.ts";

/** What `within` could name, from the inside out: rows, items and the like by their text, the rest by a selector. */
export const ITEMS = new Set(["article", "dd", "details", "fieldset", "li", "section", "tr"]);
export const LANDMARKS = new Set(["aside", "dialog", "footer", "form", "header", "main", "nav", "table"]);
export const TELLING_ATTRIBUTES = [
  "id",
  "name",
  "href",
  "formaction",
  "data-testid",
  "aria-label",
  "title",
  "type",
  "class",
];
const MAX_WORDS = 4;

function plainly(element: Element): string {
  const text = element.name === "textarea" ? "" : textOf(element);
  const place = closest(parentElement(element), ({ attribs, name }) => Boolean(attribs.id) || name === "form");
  const value = isCheckable(element) ? element.attribs.value : undefined;
  return `${tagOf(element)}${value === undefined ? "" : ` with value ${quote(clip(value, 40))}`}${text && ` ${quote(clip(text, 40))}`}${place ? ` in ${placeOf(place)}` : ""}${isVisible(element) ? "" : " (hidden)"}`;
}

/** The ancestors of `element` that hold none of the others, innermost first. */
export function ownAncestors(element: Element, all: readonly Element[]): Element[] {
  const own: Element[] = [];
  for (let around = parentElement(element); around; around = parentElement(around)) {
    const outer = around;
    if (all.some((other) => other !== element && contains(outer, other))) break;
    own.push(outer);
  }
  return own;
}

/** The first words of what stands beside `element` in `around`. */
export function wordsBeside(element: Element, around: Element): string {
  const [before = "", after = ""] = shownTextOf(around, (each) => (each === element ? "\0" : undefined)).split("\0");
  return (before.trim() || after.trim()).split(" ", MAX_WORDS).join(" ");
}

/** Where an element is, in a way that holds for none of the others. */
function whereabouts(element: Element, all: readonly Element[]): string {
  const own = ownAncestors(element, all);
  const around = own.find((each) => ITEMS.has(each.name) || LANDMARKS.has(each.name)) ?? own.at(-1);
  const beside = around && wordsBeside(element, around);
  if (around && (beside || LANDMARKS.has(around.name)))
    return ` (in ${tagOf(around)}${beside && ` beside ${quote(beside)}`})`;
  const differing = TELLING_ATTRIBUTES.find(
    (name) => element.attribs[name] && all.some((other) => other.attribs[name] !== element.attribs[name]),
  );
  return differing
    ? ` (${differing}=${quote(clip(element.attribs[differing] ?? "", 50))})`
    : ` (number ${all.indexOf(element) + 1})`;
}

/** Elements, each with its text and its place. Those that would read alike get what tells them apart. */
export function listMatches(elements: readonly Element[]): string {
  const shown = elements.slice(0, MAX_LISTED).map(plainly);
  return list([...elements.keys()], (index) => {
    const isAlike = shown.indexOf(shown[index] as string) !== shown.lastIndexOf(shown[index] as string);
    return shown[index] + (isAlike ? whereabouts(elements[index] as Element, elements) : "");
  });
}
