import type { Element } from "domhandler";
import { keyword, rootOf, tokens } from "../dom/nodes.ts";
import { flatClosest } from "../dom/shadow.ts";
import { stylesOf } from "../dom/styles.ts";
import { childText } from "../dom/text.ts";
import { descendants } from "../dom/walk.ts";

/** What frameworks call the things that their sheets hide. */
const HIDING_NAME =
  /(^|[\W_])(hidden|hide|none|invisible|collapsed?|modal|dropdown|offcanvas|drawer|feedback|pane|mobile|desktop|submenu|tooltip|toast|print|show-for)($|[\W_])/i;
const HIDES = /display\s*:\s*none|visibility\s*:\s*hidden/i;
const MAX_LOOKED_AT = 20;

/** For a failure: names the option, if a style sheet that is not read is likely to hide one of these elements. */
export function styleHint(elements: readonly Element[]): string | undefined {
  const [first] = elements;
  if (!first || stylesOf(first)) return undefined;
  const all = descendants(rootOf(first));
  const rules = all
    .flatMap((each) => (each.name === "style" ? childText(each).split("}") : []))
    .filter((rule) => HIDES.test(rule));
  const named = new Set(rules.flatMap((rule) => rule.match(/[.#][\w-]+/g) ?? []));
  const isLinked = all.some((each) => each.name === "link" && keyword(each, "rel")?.includes("stylesheet"));
  const isSuspect = (element: Element): boolean =>
    [`#${element.attribs.id ?? ""}`, ...tokens(element, "class").map((name) => `.${name}`)].some(
      (name) => named.has(name) || (isLinked && HIDING_NAME.test(name)),
    );
  const isLikely = elements.slice(0, MAX_LOOKED_AT).some((element) => flatClosest(element, isSuspect));
  return isLikely
    ? "A style sheet may hide some of this, and none is read unless the option stylesheets: true is set."
    : undefined;
}
