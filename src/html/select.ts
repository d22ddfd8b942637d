import { type AnyNode, type ChildNode, Document, type Element } from "domhandler";
import { isElement } from "../dom/nodes.ts";
import { checked, rule } from "../errors/arguments.ts";
import { ElementError } from "../errors/errors.ts";
import { cssTest } from "../locate/css.ts";
import { explainCount } from "../locate/explain.ts";
import { isQuery, type Query, searchOf } from "../locate/query.ts";
import { countedMatch, hasExplicitCount, match, meetsCount, picked, type Search } from "../locate/search.ts";
import { aShorthand, type Shorthand, toCss } from "../query/shorthand.ts";
import { elementsIn } from "./nodes.ts";

/** A CSS selector, shorthand for one, or a query. Only a query leaves hidden elements out. */
export type HtmlSelector = string | Shorthand | Query;

const aSelector = rule(
  "a CSS selector, shorthand for one or a query",
  (value) => isQuery(value) || aShorthand.accepts(value),
);

/** A root above `nodes`, so that they can match too. They keep their own parents, and so their labels and visibility. */
function rootAbove(nodes: readonly AnyNode[]): Document {
  const given = new Set(nodes);
  const isInner = ({ parent }: AnyNode): boolean => parent !== null && (given.has(parent) || isInner(parent));
  const outermost = [...given].filter((node) => !isInner(node));
  const parent = outermost[0]?.parent;
  const isWholeTree = parent instanceof Document && parent.children === nodes;
  return isWholeTree ? parent : new Document(outermost as ChildNode[]);
}

function searchFor(nodes: readonly AnyNode[], given: unknown): Search {
  const selector = checked<HtmlSelector>("The selector", given, aSelector);
  if (isQuery(selector)) return searchOf(selector);
  const css = toCss(selector);
  const search = searchOf(css);
  // Each top element is the `:scope` of what is in it.
  const find = (): Element[] => [
    ...new Set(nodes.filter(isElement).flatMap((top) => elementsIn([top]).filter(cssTest(css, top)))),
  ];
  return /:scope/i.test(css) ? { ...search, finder: { ...search.finder, find } } : search;
}

/** Every match among `nodes` and below them. A query's count is ignored, but that of its parent is not. */
export function selectEvery(nodes: readonly AnyNode[], selector: unknown): readonly Element[] {
  const matches = match(searchFor(nodes, selector), rootAbove(nodes));
  if (matches.isParent) throw new ElementError(explainCount(matches));
  return picked(matches);
}

/** The only match, or else an `ElementError` in the words of `assertHas`. */
export function selectOne(nodes: readonly AnyNode[], selector: unknown): Element {
  const search = searchFor(nodes, selector);
  const wantsOne = search.at === undefined && hasExplicitCount(search);
  const matches = countedMatch(wantsOne ? { ...search, count: 1 } : search, rootAbove(nodes));
  if (!meetsCount(matches)) throw new ElementError(explainCount(matches));
  return picked(matches)[0] as Element;
}
