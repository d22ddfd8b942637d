import type { ParentNode } from "domhandler";
import { rootOf } from "../dom/nodes.ts";
import { firstChild } from "../dom/walk.ts";
import { AssertionError, Miss } from "../errors/errors.ts";
import { lines, quote } from "../errors/wording.ts";
import { selectAll } from "../locate/css.ts";
import { outsider } from "../locate/domains.ts";
import { explainCount, quantity, sought } from "../locate/explain.ts";
import { isShownText } from "../locate/near-selector.ts";
import type { Matches } from "../locate/search.ts";
import { countedMatch, filtersOf, hasExplicitCount, match, meetsCount, picked, type Search } from "../locate/search.ts";
import { styleHint } from "../locate/style-hint.ts";
import { listMatches } from "../locate/tell-apart.ts";

export const failure = (explain: () => string): Miss => new Miss(() => new AssertionError(explain()));

/** A check that has passed on finding nothing must not owe that to an option that could never have kept anything. */
function refuseIdleFilter({ search, elements, emptied }: Matches): undefined {
  if (elements.length > 0) return;
  for (const filter of emptied ? [emptied.filter] : filtersOf(search)) {
    const { domain } = filter;
    const tag = domain && outsider(domain, search.finder.selector, emptied?.refused ?? []);
    if (tag)
      throw new TypeError(`${search.finder.describe()} ${filter.wants()} can never match: ${tag} ${domain.lack}.`);
  }
}

/** `anyNumber` is for a CSS string, which unlike a query asks for one or more unless it is given a count. */
export function checkHas(search: Search, scope: ParentNode, anyNumber: boolean): Miss | undefined {
  const matches = countedMatch(anyNumber && !hasExplicitCount(search) ? { ...search, count: "any" } : search, scope);
  return meetsCount(matches) ? refuseIdleFilter(matches) : failure(() => explainCount(matches));
}

export function checkHasNot(search: Search, scope: ParentNode): Miss | undefined {
  const matches = match(search, scope);
  // Without its parent the search looked nowhere, which must not pass for "there is none".
  if (matches.isParent) return failure(() => explainCount(matches));
  const isCounted = hasExplicitCount(search);
  const found = picked(matches);
  if (isCounted ? !meetsCount(matches) : found.length === 0) return refuseIdleFilter(matches);
  const unwanted = (): string => (isCounted ? `not to find ${quantity(search)}` : "nothing to match ") + sought(search);
  return failure(() =>
    lines(
      `Expected ${unwanted()}, but found ${found.length}.`,
      `Matches: ${listMatches(found)}`,
      search.visible === true && styleHint(found),
    ),
  );
}

/** `refuteHas("Welcome back")` is valid CSS that matches nothing, so it would pass while the page says just that. */
export function refuseShownText(selector: string, scope: ParentNode): void {
  if (!isShownText(selector, scope)) return;
  // In an XML document, such a word may well name an element.
  if (!firstChild(rootOf(scope), "html") || selectAll(scope, selector).length > 0) return;
  throw new TypeError(
    `refuteHas() takes a CSS selector, and ${quote(selector)} is a text that the page shows. Use refuteText().`,
  );
}
