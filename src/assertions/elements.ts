import type { ParentNode } from "domhandler";
import { AssertionError, Miss } from "../errors/errors.ts";
import { lines } from "../errors/wording.ts";
import { explainCount, listMatches, quantity, sought } from "../locate/explain.ts";
import { countedMatch, hasExplicitCount, match, meetsCount, picked, type Search } from "../locate/search.ts";

export const failure = (explain: () => string): Miss => new Miss(() => new AssertionError(explain()));

/** `anyNumber` is for a CSS string, which unlike a query asks for one or more unless it is given a count. */
export function checkHas(search: Search, scope: ParentNode, anyNumber: boolean): Miss | undefined {
  const matches = countedMatch(anyNumber && !hasExplicitCount(search) ? { ...search, count: "any" } : search, scope);
  return meetsCount(matches) ? undefined : failure(() => explainCount(matches));
}

export function checkHasNot(search: Search, scope: ParentNode): Miss | undefined {
  const matches = match(search, scope);
  // Without its parent the search looked nowhere, which must not pass for "there is none".
  if (matches.isParent) return failure(() => explainCount(matches));
  const isCounted = hasExplicitCount(search);
  const found = picked(matches);
  if (isCounted ? !meetsCount(matches) : found.length === 0) return undefined;
  const unwanted = (): string => (isCounted ? `not to find ${quantity(search)}` : "nothing to match ") + sought(search);
  return failure(() => lines(`Expected ${unwanted()}, but found ${found.length}.`, `Matches: ${listMatches(found)}`));
}
