import type { Element } from "domhandler";
import { isVisible } from "../../dom/visibility.ts";
import { aBoolean, checked, type Rules, rule } from "../../errors/arguments.ts";
import { Miss, orThrow } from "../../errors/errors.ts";
import { objectionToOptions } from "../../forms/objections.ts";
import { isMultiple } from "../../forms/options.ts";
import type { Spell } from "../../locate/calls.ts";
import { findUsable } from "../../locate/find-one.ts";
import { namedFinder } from "../../locate/finders.ts";
import { OPTION, SELECT } from "../../locate/kinds.ts";
import { isQuery, searchOf } from "../../locate/query.ts";
import { searchWith } from "../../locate/search.ts";
import { asText } from "../../locate/sought-text.ts";
import { listOf } from "../../support/objects.ts";
import type { Step } from "../step-context.ts";
import type { Locator, SelectOptions } from "../step-options.ts";
import { aLocator, FIELD_RULES, mustBe, refined, searchByName, withMainValue } from "./arguments.ts";

type Options = SelectOptions & { option?: Locator | readonly Locator[] };

const someOptions = rule("an option's text, or an array of them", (value) => listOf(value).every(aLocator.accepts));
const RULES: Rules<Options> = { ...FIELD_RULES, exactOption: aBoolean, option: someOptions };

function findOption(select: Element, locator: Locator, exact: boolean | undefined, spell: Spell): Element | Miss {
  const search = isQuery(locator) ? searchOf(locator) : searchWith(namedFinder(OPTION, asText(locator)), true, true);
  // A step that was told to use a hidden select must get at its options too.
  const visible = isVisible(select) ? undefined : "any";
  return findUsable(refined(search, { exact, visible }), select, {
    objection: (element) => (OPTION.includes(element) ? undefined : "is no option"),
    spell,
  });
}

const selecting =
  (adds: boolean): Step =>
  async (context, label, ...rest) => {
    const { name } = context.record;
    const options = withMainValue<Options>(name, rest, "option", RULES);
    const locators = listOf(checked<Locator>(`The option to ${name}`, options.option, someOptions));
    const findAll = (select: Element): (Element | Miss)[] =>
      locators.map((locator) => findOption(select, locator, options.exactOption, context.spell));
    const objection = (element: Element): string | undefined =>
      mustBe(SELECT)(element) ??
      (adds || isMultiple(element)
        ? objectionToOptions(element, locators.length)
        : 'has no "multiple" attribute: select() another option instead');

    let found: (Element | Miss)[] = [];
    const select = await context.reach(
      searchByName(name, SELECT, label, options),
      options,
      { objection },
      (element) => {
        found = findAll(element);
        return found.find((option) => option instanceof Miss);
      },
    );
    context.document.lastChanged = select;
    await context.tab.pick(select, found.map(orThrow), adds, context.intent(options));
  };

export const select = selecting(true);
export const unselect = selecting(false);
