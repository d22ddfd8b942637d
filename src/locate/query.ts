import type { Element } from "domhandler";
import type { Text } from "../dom/text.ts";
import type { Test } from "../dom/walk.ts";
import {
  aBoolean,
  aBooleanOrAny,
  aCount,
  aCountOrAny,
  aPosition,
  aText,
  checked,
  checkedOptions,
  type Rule,
  type Rules,
  rule,
} from "../errors/arguments.ts";
import { sought } from "./explain.ts";
import type { Filter } from "./filters.ts";
import { cssFinder, type Finder } from "./finders.ts";
import { filtersOf, hasExplicitCount, match, meetsCount, picked, type Search, searchWith } from "./search.ts";
import { listMatches } from "./tell-apart.ts";

/** A query's modifiers, as a finder's last argument takes them. */
export interface QueryOptions {
  /** Turns every "contains" into "is". Default: `false`. */
  exact?: boolean;
  /** Keeps the visible, the hidden, or both. Default: `true`. */
  visible?: boolean | "any";
  /** Keeps those whose text contains this. */
  text?: Text;
  /** Keeps those that contain a match of this. */
  has?: Query | string;
  /** Keeps checkboxes, radio buttons and options in this state. Default: `"any"`. */
  selected?: boolean | "any";
  /** Exactly this many, or one or more. Default: 1, unless `minimum`, `maximum` or `at` is set. */
  count?: number | "any";
  /** At least this many. */
  minimum?: number;
  /** At most this many. */
  maximum?: number;
  /** The nth that is left, from 1. */
  at?: number;
  /** Searches below the matches of this. */
  nestedUnder?: Query | string;
}

/** A query's finder alone, for reading. Labels, roles and patterns have no exact XPath, so matching does not use it. */
export interface CompiledQuery {
  kind: "css" | "xpath";
  selector: string;
}

/** How a query was begun. */
export interface QueryOrigin {
  readonly finder: Omit<Finder, "describe">;
  /** The finder's name and its arguments, as a user would write them. */
  readonly name: string;
  readonly args: readonly string[];
  readonly compile: (exact: boolean) => CompiledQuery;
}

interface Modifiers extends Omit<QueryOptions, "has" | "nestedUnder"> {
  readonly has: readonly (Query | string)[];
  /** Innermost first. */
  readonly nestedUnder: readonly (Query | string)[];
}

export const aSelector: Rule = rule(
  "a CSS selector or a query",
  (value) => typeof value === "string" || isQuery(value),
);

const RULES: Rules<QueryOptions> = {
  exact: aBoolean,
  visible: aBooleanOrAny,
  text: aText,
  has: aSelector,
  selected: aBooleanOrAny,
  count: aCountOrAny,
  minimum: aCount,
  maximum: aCount,
  at: aPosition,
  nestedUnder: aSelector,
};

/** An argument as it would be written in a test. */
export const written = (value: unknown): string => (typeof value === "string" ? JSON.stringify(value) : String(value));

export function checkBounds({ minimum = 0, maximum = Infinity }: Pick<Search, "minimum" | "maximum">): void {
  if (minimum > maximum) throw new TypeError(`The minimum, ${minimum}, is above the maximum, ${maximum}.`);
}

const exactnessTests = (search: Search): Test[] =>
  [search.finder, ...filtersOf(search)].flatMap(({ isExact }) => isExact ?? []);

function hasFilter(inner: Search): Filter {
  const isMet = (element: Element): boolean => {
    const matches = match(inner, element);
    return hasExplicitCount(inner) ? meetsCount(matches) : !matches.isParent && picked(matches).length > 0;
  };
  return {
    keeps: isMet,
    isExact(element) {
      const { elements } = match(inner, element);
      return elements.some((found) => exactnessTests(inner).every((isExact) => isExact(found)));
    },
    wants: () => `that has ${sought(inner)}`,
    instead: (refused) => `Found instead: ${listMatches(refused)}`,
  };
}

/** `outer` goes around everything that `search` is already nested under. */
const nest = (search: Search, outer: Search): Search => ({
  ...search,
  parent: search.parent ? nest(search.parent, outer) : outer,
});

const searches = new WeakMap<object, Search>();

export const isQuery = (value: unknown): value is Query => searches.has(value as object);

/** The search that a query, or a CSS string, stands for. A CSS string matches hidden elements too. */
export function searchOf(selector: Query | string): Search {
  return typeof selector === "string" ? searchWith(cssFinder(selector), "any") : (searches.get(selector) as Search);
}

/** A frozen description of elements, resolved afresh at each use. Each modifier returns a new query. */
export class Query {
  readonly #origin: QueryOrigin;
  readonly #modifiers: Modifiers;

  /** @internal Queries come from the finders of `passerby/query`. */
  constructor(origin: QueryOrigin, modifiers: Modifiers) {
    checkBounds(modifiers);
    this.#origin = origin;
    this.#modifiers = modifiers;
    const { has, nestedUnder, visible = true, ...rest } = modifiers;
    const finder = { ...origin.finder, isQuery: true, describe: () => `${origin.name}(${origin.args.join(", ")})` };
    const search: Search = { ...rest, finder, visible, filters: has.map((inner) => hasFilter(searchOf(inner))) };
    searches.set(this, nestedUnder.map(searchOf).reduce(nest, search));
    Object.freeze(this);
  }

  /** Turns every "contains" into "is". */
  exact(exact = true): Query {
    return this.#with("exact", exact);
  }

  /** Keeps the visible (the default), the hidden, or both. */
  visible(visible: boolean | "any"): Query {
    return this.#with("visible", visible);
  }

  /** Keeps those whose text contains `text`. */
  text(text: Text): Query {
    return this.#with("text", text);
  }

  /** Keeps those that contain a match of `query`. Several calls must all hold. */
  has(query: Query | string): Query {
    return this.#with("has", query);
  }

  /** Keeps checkboxes, radio buttons and options by their current state. Default: `"any"`. */
  selected(selected: boolean | "any"): Query {
    return this.#with("selected", selected);
  }

  /** Exactly `count` must match; `"any"` is one or more. Overrides the bounds. Default: 1, unless a bound or `at` is set. */
  count(count: number | "any"): Query {
    return this.#with("count", count);
  }

  /** At least this many must match. */
  minimum(minimum: number): Query {
    return this.#with("minimum", minimum);
  }

  /** At most this many may match. */
  maximum(maximum: number): Query {
    return this.#with("maximum", maximum);
  }

  /** Picks the nth match, from 1. */
  at(position: number): Query {
    return this.#with("at", position);
  }

  /** Searches below the matches of `parent`, which must meet its own count. A second call goes outside the first. */
  nestedUnder(parent: Query | string): Query {
    return this.#with("nestedUnder", parent);
  }

  /** The finder alone as CSS or XPath, without modifiers or parent. */
  compile(): CompiledQuery {
    return this.#origin.compile(this.#modifiers.exact ?? false);
  }

  /** The call that a user would write, less defaults. */
  toString(): string {
    const { exact, visible, text, has, selected, count, minimum, maximum, at, nestedUnder } = this.#modifiers;
    const isDefaultCount = count === 1 && minimum === undefined && maximum === undefined && at === undefined;
    const calls = Object.entries({
      visible: [visible === true ? undefined : visible],
      text: [text],
      has,
      selected: [selected === "any" ? undefined : selected],
      count: [isDefaultCount ? undefined : count],
      minimum: [minimum],
      maximum: [maximum],
      at: [at],
      nestedUnder,
    }).flatMap(([name, values]) =>
      values.flatMap((value) => (value === undefined ? [] : `.${name}(${written(value)})`)),
    );
    const args = exact ? [...this.#origin.args, "{ exact: true }"] : this.#origin.args;
    return `${this.#origin.name}(${args.join(", ")})${calls.join("")}`;
  }

  #with(name: keyof QueryOptions, value: unknown): Query {
    checked(`The argument of ${name}()`, value, RULES[name]);
    const stacks = name === "has" || name === "nestedUnder";
    return new Query(this.#origin, { ...this.#modifiers, [name]: stacks ? [...this.#modifiers[name], value] : value });
  }
}

/** Begins a query, with the modifiers that a finder's last argument gave. */
export function createQuery(origin: QueryOrigin, options: unknown): Query {
  const { has, nestedUnder, ...rest } = checkedOptions<QueryOptions>(`${origin.name}()`, options, RULES);
  return new Query(origin, {
    ...rest,
    has: has === undefined ? [] : [has],
    nestedUnder: nestedUnder === undefined ? [] : [nestedUnder],
  });
}
