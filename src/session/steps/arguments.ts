import type { Text } from "../../dom/text.ts";
import {
  aBoolean,
  aBooleanOrAny,
  aDuration,
  aString,
  aTextOrNumber,
  checked,
  checkedOptions,
  type Rule,
  type Rules,
  rule,
} from "../../errors/arguments.ts";
import { selectorFilter } from "../../locate/filters.ts";
import type { Objection } from "../../locate/find-one.ts";
import { namedFinder } from "../../locate/finders.ts";
import type { Kind } from "../../locate/kinds.ts";
import { aSelector, isQuery, searchOf } from "../../locate/query.ts";
import { type Search, searchWith } from "../../locate/search.ts";
import { textToFind } from "../../locate/sought-text.ts";
import { isPlainObject } from "../../support/objects.ts";
import type { DialogOptions, FieldOptions, FindOptions, Locator, Selector, ValidateOptions } from "../step-options.ts";

export const FIND_RULES: Rules<FindOptions> = {
  selector: aString,
  exact: aBoolean,
  visible: aBooleanOrAny,
  timeout: aDuration,
};
export const DIALOG_RULES: Rules<DialogOptions> = { confirm: aBoolean, prompt: aString };
export const FIELD_RULES: Rules<FieldOptions> = { ...FIND_RULES, ...DIALOG_RULES };
export const SUBMIT_RULES: Rules<ValidateOptions> = { validate: aBoolean, timeout: aDuration, ...DIALOG_RULES };

export const aLocator = rule(
  "a string, a RegExp or a query",
  (value) => aTextOrNumber.accepts(value) || isQuery(value),
);

export function noMoreArguments(step: string, extra: readonly unknown[]): void {
  if (extra.some((argument) => argument !== undefined))
    throw new TypeError(`${step}() was given more arguments than it takes.`);
}

/** The options of a step, which are its last argument. */
export function optionsOf<Options>(
  step: string,
  [options, ...extra]: readonly unknown[],
  rules: Rules<Options>,
): Options {
  noMoreArguments(step, extra);
  return checkedOptions(`${step}()`, options, rules);
}

/** The options of a step whose main value comes either before them or in them, under `key`. */
export function withMainValue<Options>(
  step: string,
  args: readonly unknown[],
  key: keyof Options & string,
  rules: Rules<Options>,
): Options {
  if (isPlainObject(args[0])) return optionsOf(step, args, rules);
  const options = optionsOf(step, args.slice(1), rules);
  if (args[0] === undefined) return options;
  if (options[key] !== undefined)
    throw new TypeError(`${step}() was given ${key} twice: as an argument and as an option.`);
  options[key] = checked(`The second argument of ${step}()`, args[0], rules[key] as Rule);
  return options;
}

/** `search` with a step's options laid over its own. */
export function refined(
  search: Search,
  { selector, exact = search.exact, visible = search.visible }: FindOptions,
): Search {
  const filters = selector === undefined ? search.filters : [...(search.filters ?? []), selectorFilter(selector)];
  return { ...search, exact, visible, filters };
}

/** The search of a step that finds one kind of element, by its name or by a query. */
export function searchByName(step: string, kind: Kind, locator: unknown, options: FindOptions): Search {
  const given = checked<Locator>(`The first argument of ${step}()`, locator, aLocator);
  if (isQuery(given)) return refined(searchOf(given), options);
  return refined(searchWith(namedFinder(kind, textToFind(step, given, false)), true, kind.labelled), options);
}

export const selectorArgument = (step: string, selector: unknown): Selector =>
  checked<Selector>(`The first argument of ${step}()`, selector, aSelector);

/** The search of a step that acts on what a selector matches: only what is visible, unless a query says otherwise. */
export function searchToActOn(selector: Selector): Search {
  return isQuery(selector) ? searchOf(selector) : { ...searchOf(selector), visible: true };
}

/** Objects to an element of another kind, which a query may have found. */
export const mustBe =
  (kind: Kind): Objection =>
  (element) =>
    kind.includes(element) ? undefined : `is no ${kind.noun} that ${kind.step}() can act on`;

/** As `searchToActOn`, narrowed by a step's options and by a text that the element contains. */
export function searchWithText(
  step: string,
  selector: unknown,
  options: FindOptions & { text?: Text | number },
): Search {
  const search = refined(searchToActOn(selectorArgument(step, selector)), options);
  return options.text === undefined ? search : { ...search, text: textToFind(step, options.text, search.exact) };
}
