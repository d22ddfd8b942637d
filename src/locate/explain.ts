import type { Element, ParentNode } from "domhandler";
import { culprit, placeOf, tagOf } from "../dom/describe.ts";
import { hasAttribute, isElement } from "../dom/nodes.ts";
import { flatClosest, flatParent } from "../dom/shadow.ts";
import { holderOf } from "../dom/text-search.ts";
import { inertCause, isModal, isVisible } from "../dom/visibility.ts";
import { contains } from "../dom/walk.ts";
import { capitalized, counted, lines, MAX_LISTED, quote } from "../errors/wording.ts";
import { disabledBy, isControl, isDisabled } from "../forms/controls.ts";
import { callToPick, listCalls, type Spell } from "./calls.ts";
import { alternatives, likelyCause } from "./diagnose.ts";
import { hiddenBecause, isReachable } from "./filters.ts";
import { boundsOf, filtersOf, type Matches, match, type Search } from "./search.ts";
import { settlingHint, styleHint } from "./style-hint.ts";
import { listMatches } from "./tell-apart.ts";

/** What a search looks for, in words. The default visibility of a query goes unsaid. */
export function sought(search: Search, sayVisible = false): string {
  const filters = filtersOf(search.visible === true && !sayVisible ? { ...search, visible: "any" } : search);
  const under = search.parent ? [`under ${sought(search.parent)}`] : [];
  return [search.finder.describe(), ...filters.map((filter) => filter.wants()), ...under].join(" ");
}

function scopeOf({ roots }: Matches): ParentNode | undefined {
  return roots.length === 1 ? roots[0] : undefined;
}

function inScope(matches: Matches): string {
  const scope = scopeOf(matches);
  return scope && isElement(scope) ? ` in ${placeOf(scope)}` : "";
}

function alternativesTo(matches: Matches): string | undefined {
  const { named } = matches.search.finder;
  const scope = scopeOf(matches);
  return named && scope && alternatives(named.kind, named.text, scope);
}

function withCause(sentence: string, matches: Matches, spell?: Spell): string {
  const scope = scopeOf(matches);
  const cause = scope && likelyCause(matches.search, scope, spell);
  return lines(cause ? `${sentence} ${cause}` : sentence, alternativesTo(matches));
}

/** What the candidates have instead, or that the one that fits is hidden or of another kind. */
function whyEmptied(matches: Matches, { filter, refused }: NonNullable<Matches["emptied"]>): string {
  const { search } = matches;
  const scope = scopeOf(matches);
  if (!scope) return filter.instead(refused);
  const [hidden] =
    search.visible === true ? match({ ...search, parent: undefined, visible: "any" }, scope).elements : [];
  if (hidden && !isVisible(hidden)) return `${tagOf(hidden)} ${hiddenBecause(hidden)}.`;
  const holder = search.text === undefined ? undefined : holderOf(scope, search.text);
  const isElsewhere =
    holder && !search.finder.find(scope, false).some((each) => contains(each, holder) || contains(holder, each));
  return lines(filter.instead(refused), isElsewhere && `The text is in ${tagOf(holder)}, which is no match.`);
}

/** How many are wanted, to stand before what is sought; nothing if it is simply one or some. */
export function quantity(search: Search): string {
  const [minimum, maximum] = boundsOf(search);
  if (search.at !== undefined && !search.picksFirst && search.count === undefined)
    return `a match at position ${search.at} of `;
  if (minimum === maximum)
    return search.count === undefined && minimum === 1 ? "" : `${counted(minimum, "match", "matches")} of `;
  if (maximum === Infinity) return minimum === 1 ? "" : `at least ${minimum} matches of `;
  return minimum === 0 ? `at most ${counted(maximum, "match", "matches")} of ` : `${minimum} to ${maximum} matches of `;
}

/** Why a search did not meet its count: "Expected …, but …". */
export function explainCount(matches: Matches): string {
  const { search, elements, emptied, isParent } = matches;
  const isOne = elements.length > 1 && quantity(search) === "" ? "one match of " : quantity(search);
  const expected = `Expected ${isParent ? "the parent " : ""}${isOne}${sought(search)}${inScope(matches)}, but`;
  if (emptied) return lines(`${expected} found none.`, whyEmptied(matches, emptied));
  if (elements.length === 0) {
    return withCause(`${expected} nothing matches ${search.finder.named ? "it" : search.finder.describe()}.`, matches);
  }
  return lines(
    `${expected} found ${elements.length}.`,
    `Matches: ${listMatches(elements)}`,
    search.visible === true && styleHint(elements),
  );
}

/** An element as the subject of a sentence: `The button "Save"`. */
function subjectOf({ finder: { named } }: Search, element: Element): string {
  const name = named?.kind.names(element)[0];
  return named && name ? `The ${named.kind.noun} ${quote(name)}` : `The element ${tagOf(element)}`;
}

/** Why an action found nothing to act on. */
export function explainNone(matches: Matches, spell?: Spell): string {
  const { search, emptied } = matches;
  const { named } = search.finder;
  if (emptied) {
    const hidden = search.visible === true && !emptied.refused.some(isReachable) ? emptied.refused[0] : undefined;
    if (hidden) return explainUnusable(matches, hidden, hiddenBecause(hidden));
    return lines(`Nothing matches ${sought(search)}${inScope(matches)}.`, whyEmptied(matches, emptied));
  }
  if (!named) return withCause(`Nothing matches ${search.finder.describe()}${inScope(matches)}.`, matches);
  const { kind, text } = named;
  return withCause(`No ${kind.noun} ${kind.labelled ? "is labelled" : "is called"} ${quote(text)}.`, matches, spell);
}

export function explainSeveral(matches: Matches, elements: readonly Element[], spell?: Spell): string {
  const { search, roots, elements: found } = matches;
  const calls = spell
    ? elements.slice(0, MAX_LISTED).map((each) => callToPick(spell, search, each, found, roots[0] as ParentNode))
    : [];
  return lines(
    `${capitalized(sought(search))} is ambiguous${inScope(matches)}: ${elements.length} elements match.${calls.length > 0 ? "" : " Narrow it with within(), a selector or a query."}`,
    `Matches: ${listMatches(elements)}`,
    search.visible === true && settlingHint(elements),
    listCalls(calls),
  );
}

/** `problem` completes a sentence about the element: "is disabled". */
export function explainUnusable(matches: Matches, element: Element, problem: string): string {
  return lines(`${subjectOf(matches.search, element)} ${problem}.`, alternativesTo(matches));
}

const isDisabledControl = (element: Element): boolean => isControl(element) && isDisabled(element);

/** What keeps a person from using an element that they can see, to follow its name. */
export function obstacleTo(element: Element): string | undefined {
  const inert = inertCause(element);
  if (inert) {
    if (!isModal(inert) || hasAttribute(inert, "inert"))
      return `is inert, because ${culprit(inert, element)} has the inert attribute`;
    const state = hasAttribute(inert, "open")
      ? "is open in front of it"
      : "has lost its open attribute without being closed, and so still blocks the page";
    return `is inert, because the modal ${tagOf(inert)} ${state}`;
  }
  // A disabled control swallows the clicks on all that is in it.
  const disabled =
    disabledBy(element) ??
    (element.name === "option" ? undefined : flatClosest(flatParent(element), isDisabledControl));
  if (!disabled) return undefined;
  return disabled === element ? "is disabled" : `is disabled, because ${culprit(disabled, element)} is`;
}
