import type { Element, ParentNode } from "domhandler";
import type { Text } from "../dom/text.ts";
import { isVisible } from "../dom/visibility.ts";
import { descendants, type Test } from "../dom/walk.ts";
import { checkednessFilter, type Filter, isReachable, textFilter, visibilityFilter } from "./filters.ts";
import type { Finder } from "./finders.ts";

/** What to find. A string given to a step and a `Query` both become one. */
export interface Search {
  readonly finder: Finder;
  readonly exact?: boolean | undefined;
  readonly visible: boolean | "any";
  readonly text?: Text | undefined;
  readonly selected?: boolean | "any" | undefined;
  /** Applied after `text` and `selected`. */
  readonly filters?: readonly Filter[] | undefined;
  readonly count?: number | "any" | undefined;
  readonly minimum?: number | undefined;
  readonly maximum?: number | undefined;
  readonly at?: number | undefined;
  /** Whether `at` picks before the text and state are looked at, as it does beside a CSS string. */
  readonly picksFirst?: boolean | undefined;
  readonly parent?: Search | undefined;
}

/** A search that got as far as its count. */
export interface Matches {
  readonly search: Search;
  /** Where it looked: the scope, or the matches of its parent. */
  readonly roots: readonly ParentNode[];
  /** What passed every filter, before the count and `at`. */
  readonly elements: readonly Element[];
  /** The filter that left nothing, and what it refused. */
  readonly emptied?: { readonly filter: Filter; readonly refused: readonly Element[] } | undefined;
  /** Set when this is the parent of the search that was asked for, and did not meet its own count. */
  readonly isParent?: boolean;
}

/** A search for all that a finder finds. It has every key, since V8 is slow to copy an object while adding to it. */
export const searchWith = (finder: Finder, visible: Search["visible"], exact?: boolean): Search => ({
  finder,
  visible,
  exact,
  text: undefined,
  selected: undefined,
  filters: undefined,
  count: undefined,
  minimum: undefined,
  maximum: undefined,
  at: undefined,
  picksFirst: undefined,
  parent: undefined,
});

export const hasExplicitCount = ({ count, minimum, maximum }: Search): boolean =>
  count !== undefined || minimum !== undefined || maximum !== undefined;

const wantsOne = (search: Search): boolean => !hasExplicitCount(search) && search.at === undefined;

/** The inclusive bounds on the number of matches. */
export function boundsOf(search: Search): [minimum: number, maximum: number] {
  const { count, minimum = 0, maximum = Infinity, at = 0, picksFirst } = search;
  if (count === "any") return [1, Infinity];
  if (count !== undefined) return [count, count];
  if (hasExplicitCount(search)) return [minimum, maximum];
  return at === 0 || picksFirst ? [1, 1] : [at, Infinity];
}

function positionFilter(at: number): Filter {
  let seen = 0;
  return {
    keeps: () => ++seen === at,
    wants: () => `at position ${at}`,
    instead: ({ length }) => `Only ${length} ${length === 1 ? "matches" : "match"}.`,
  };
}

/** The filters of a search, in their fixed order. */
export function filtersOf(search: Search, acting = false): Filter[] {
  const { visible, text, exact = false, selected = "any", at, picksFirst } = search;
  const filters: Filter[] = [];
  if (visible !== "any") filters.push(visibilityFilter(visible, acting ? isReachable : isVisible));
  if (at !== undefined && picksFirst) filters.push(positionFilter(at));
  if (text !== undefined) filters.push(textFilter(text, exact, visible === true));
  if (selected !== "any") filters.push(checkednessFilter(selected, "selected"));
  return search.filters ? filters.concat(search.filters) : filters;
}

function findBelow(roots: readonly ParentNode[], scope: ParentNode, { finder, exact = false }: Search): Element[] {
  if (roots.length === 1) return finder.find(roots[0] as ParentNode, exact);
  const found = new Set(roots.flatMap((root) => finder.find(root, exact)));
  return descendants(scope).filter((element) => found.has(element));
}

/** Keeps those that pass the test, unless none does. */
export function preferring(elements: readonly Element[], test: Test | undefined): readonly Element[] {
  const preferred = test && elements.length > 1 ? elements.filter(test) : [];
  return preferred.length > 0 ? preferred : elements;
}

/** Narrows the matches to the exact ones, if there are any. */
export function preferringExact(search: Search, elements: readonly Element[]): readonly Element[] {
  if (elements.length < 2) return elements;
  const tests = [search.finder.isExact, ...filtersOf(search).map(({ isExact }) => isExact)];
  return tests.reduce(preferring, elements);
}

/** Runs a search up to its count. `acting` also admits what a person can use through a visible label. */
export function match(search: Search, scope: ParentNode, acting = false): Matches {
  let roots: readonly ParentNode[] = [scope];
  if (search.parent) {
    const parents = countedMatch(search.parent, scope);
    if (!meetsCount(parents)) return { ...parents, isParent: true };
    roots = picked(parents);
  }
  let elements = findBelow(roots, scope, search);
  for (const filter of elements.length > 0 ? filtersOf(search, acting) : []) {
    const kept = elements.filter(filter.keeps);
    if (kept.length === 0) return { search, roots, elements: kept, emptied: { filter, refused: elements } };
    elements = kept;
  }
  return { search, roots, elements };
}

/** As `match`, but where the search wants one element and several match, a lone exact match wins. */
export function countedMatch(search: Search, scope: ParentNode): Matches {
  const matches = match(search, scope);
  if (matches.isParent || !wantsOne(search)) return matches;
  const exact = preferringExact(search, matches.elements);
  return exact.length === 1 ? { ...matches, elements: exact } : matches;
}

/** The matches that are left after `at`. */
export function picked({ search: { at, picksFirst }, elements }: Matches): readonly Element[] {
  return at === undefined || picksFirst ? elements : elements.slice(at - 1, at);
}

export function meetsCount(matches: Matches): boolean {
  const { search, elements, isParent } = matches;
  const [minimum, maximum] = boundsOf(search);
  const hasPosition = search.at === undefined || picked(matches).length > 0;
  return !isParent && hasPosition && elements.length >= minimum && elements.length <= maximum;
}
