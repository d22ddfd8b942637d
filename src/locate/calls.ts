// The calls that a failure prints. Each is tried on the page first, so that it reaches the element that it is for.

import type { Element, ParentNode } from "domhandler";
import { tokens } from "../dom/nodes.ts";
import { visibleTextOf } from "../dom/read-text.ts";
import { textTest } from "../dom/text-search.ts";
import { lines } from "../errors/wording.ts";
import { isButton, isCheckable, isControl } from "../forms/controls.ts";
import { cssIdentifier, cssString, selectAll } from "./css.ts";
import { isReachable } from "./filters.ts";
import { namedFinder } from "./finders.ts";
import { BUTTON, FIELD_KINDS, LINK, OPTION } from "./kinds.ts";
import type { Search } from "./search.ts";
import { ITEMS, LANDMARKS, ownAncestors, TELLING_ATTRIBUTES, wordsBeside } from "./tell-apart.ts";

/** How a step's call must change to reach `element`. */
export interface CallChange {
  readonly search: Search;
  readonly element: Element;
  /** Another step, in the place of the one that was called. */
  readonly step?: string | undefined;
  /** Code, in the place of the argument that the search was made from. */
  readonly locator?: string;
  /** Which match of the query that the search was made from. */
  readonly position?: number;
  /** The option `selector`. */
  readonly selector?: string;
}

/** Writes the running step's call with a change. */
export type Spell = (change: CallChange) => string;

const MAX_VALUE = 60;

const idSelector = ({ attribs: { id } }: Element): string[] => (id ? [`#${cssIdentifier(id)}`] : []);

function attributeSelector({ attribs }: Element, name: string): string[] {
  const value = attribs[name];
  return value && value.length <= MAX_VALUE ? [`[${name}=${cssString(value)}]`] : [];
}

/** The selectors that a person might write for an element, the most telling first. What a field holds is in none. */
function selectorsFor(element: Element): string[] {
  const [name = ""] = attributeSelector(element, "name");
  const values = isCheckable(element) || isButton(element) ? attributeSelector(element, "value") : [];
  const byValue = values.flatMap((value) => [value, name + value]);
  return [
    ...(isCheckable(element) ? [...byValue, ...idSelector(element)] : [...idSelector(element), ...byValue]),
    ...TELLING_ATTRIBUTES.filter((each) => each !== "id" && each !== "class").flatMap((each) =>
      attributeSelector(element, each),
    ),
    ...tokens(element, "class").map((each) => `.${cssIdentifier(each)}`),
    cssIdentifier(element.name),
  ];
}

/** A selector that matches `element` and no other of those that `counts`. */
function ownSelector(element: Element, root: ParentNode, counts: (other: Element) => boolean): string | undefined {
  return selectorsFor(element).find((selector) => {
    const matches = selectAll(root, selector).filter(counts);
    return matches.length === 1 && matches[0] === element;
  });
}

/** A query for `element` alone. */
function queryFor(element: Element, root: ParentNode): string {
  const isSeen = isReachable(element);
  const own = ownSelector(element, root, () => true);
  const selector = own ?? cssIdentifier(element.name) + (attributeSelector(element, "name")[0] ?? "");
  const query = `css(${JSON.stringify(selector)})${isSeen ? "" : '.visible("any")'}`;
  if (own) return query;
  const peers = selectAll(root, selector).filter((each) => !isSeen || isReachable(each));
  const text = isControl(element) && !isButton(element) ? "" : visibleTextOf(element);
  const isTelling = text && text.length <= MAX_VALUE && peers.filter(textTest(text, false, true)).length === 1;
  return query + (isTelling ? `.text(${JSON.stringify(text)})` : `.at(${peers.indexOf(element) + 1})`);
}

/** The call that reaches an element which the search does not find, by the same step or by `step`. */
export function callToReach(spell: Spell, search: Search, element: Element, root: ParentNode, step?: string): string {
  const kind = [...FIELD_KINDS, LINK, BUTTON, OPTION].find((each) => each.includes(element) && each.step === step);
  const name = kind?.names(element)[0];
  const byName = name && namedFinder(kind, name).find(root, true).length === 1 ? name : undefined;
  const text = step === "click" ? ownSelector(element, root, () => true) : byName;
  return spell({ search, element, step, locator: text ? JSON.stringify(text) : queryFor(element, root) });
}

/** Each on a line of its own, so that it can be copied. */
export function listCalls(calls: readonly string[]): string | undefined {
  if (calls.length === 0) return undefined;
  const imports = calls.some((call) => /\bcss\("/.test(call)) ? ", with css from passerby/query" : "";
  return lines(`${calls.length > 1 ? "To reach each" : "To reach it"}${imports}:`, ...calls.map((call) => `  ${call}`));
}

/** The arguments of a `within` that names `around` and nothing else in `root`. */
function withinArguments(element: Element, around: Element, root: ParentNode): string | undefined {
  const bySelector = [...idSelector(around), ...(LANDMARKS.has(around.name) ? [around.name] : [])].find(
    (selector) => selectAll(root, selector).length === 1,
  );
  if (bySelector) return JSON.stringify(bySelector);
  const words = ITEMS.has(around.name) || LANDMARKS.has(around.name) ? wordsBeside(element, around) : "";
  const holders = words ? selectAll(root, around.name).filter(textTest(words, false, false)) : [];
  return holders.length === 1 && holders[0] === around ? `"${around.name}", ${JSON.stringify(words)}` : undefined;
}

/** The call that picks `element` from all that a search has `found` in `root`. */
export function callToPick(
  spell: Spell,
  search: Search,
  element: Element,
  found: readonly Element[],
  root: ParentNode,
): string {
  const { finder } = search;
  if (finder.isQuery) return spell({ search, element, position: found.indexOf(element) + 1 });
  // An option is looked for in its select, wherever that is.
  const isPlain = element.name !== "option";
  const bySelector = (): string | undefined => {
    const named = finder.named && new Set([...finder.find(root, false), ...found]);
    const selector = isPlain ? ownSelector(element, root, (other) => named?.has(other) ?? true) : undefined;
    return (
      selector && spell(named ? { search, element, selector } : { search, element, locator: JSON.stringify(selector) })
    );
  };
  const byScope = (): string | undefined => {
    for (const around of isPlain ? ownAncestors(element, found) : []) {
      const scope = withinArguments(element, around, root);
      if (scope) return `within(${scope}, (scope) => scope.${spell({ search, element })})`;
    }
    return undefined;
  };
  return (
    (isCheckable(element) ? (bySelector() ?? byScope()) : (byScope() ?? bySelector())) ??
    spell({ search, element, locator: queryFor(element, root) })
  );
}
