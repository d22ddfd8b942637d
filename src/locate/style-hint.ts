import type { Element } from "domhandler";
import { keyword, rootOf, tokens } from "../dom/nodes.ts";
import { flatClosest } from "../dom/shadow.ts";
import { stylesOf } from "../dom/styles.ts";
import { childText } from "../dom/text.ts";
import { descendants, withAncestors } from "../dom/walk.ts";

/** What frameworks call the things that their sheets hide. */
const HIDING_NAME =
  /(^|[\W_])(hidden|hide|none|invisible|collapsed?|modal|dropdown|offcanvas|drawer|feedback|pane|mobile|desktop|submenu|tooltip|toast|print|show-for)($|[\W_])/i;
const HIDES = /display\s*:\s*none|visibility\s*:\s*hidden/i;
const MAX_LOOKED_AT = 20;

const isSheetLink = (element: Element): boolean =>
  element.name === "link" && keyword(element, "rel")?.includes("stylesheet") === true;

/** What a selector could tell an element by, less the ids and data that rows have for their records. */
function outlineOf(element: Element): string {
  const parts = withAncestors(element).map(({ name, attribs }) => [
    name,
    attribs.class,
    attribs.id?.replace(/\d+/g, ""),
  ]);
  return JSON.stringify(parts);
}

/** For an ambiguity: names the option, unless no sheet could hide one of these elements and leave another. */
export function settlingHint(elements: readonly Element[]): string | undefined {
  const [first] = elements;
  if (!first || stylesOf(first)) return undefined;
  const mayHide = (each: Element): boolean =>
    isSheetLink(each) ||
    (each.name === "style" && (HIDES.test(childText(each)) || childText(each).includes("@import")));
  const areAlike = new Set(elements.slice(0, MAX_LOOKED_AT).map(outlineOf)).size === 1;
  return styleHint(elements) || (!areAlike && descendants(rootOf(first)).some(mayHide))
    ? "The page's style sheets may hide all but one of these. To let them settle it, set the option stylesheets: true."
    : undefined;
}

/** For a failure: names the option, if a style sheet that is not read is likely to hide one of these elements. */
export function styleHint(elements: readonly Element[]): string | undefined {
  const [first] = elements;
  if (!first || stylesOf(first)) return undefined;
  const all = descendants(rootOf(first));
  const rules = all
    .flatMap((each) => (each.name === "style" ? childText(each).split("}") : []))
    .filter((rule) => HIDES.test(rule));
  const named = new Set(rules.flatMap((rule) => rule.match(/[.#][\w-]+/g) ?? []));
  const isLinked = all.some(isSheetLink);
  const isSuspect = (element: Element): boolean =>
    [`#${element.attribs.id ?? ""}`, ...tokens(element, "class").map((name) => `.${name}`)].some(
      (name) => named.has(name) || (isLinked && HIDING_NAME.test(name)),
    );
  const isLikely = elements.slice(0, MAX_LOOKED_AT).some((element) => flatClosest(element, isSuspect));
  return isLikely
    ? "A style sheet may hide some of this, and none is read unless the option stylesheets: true is set."
    : undefined;
}
