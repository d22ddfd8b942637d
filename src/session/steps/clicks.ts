import type { Element } from "domhandler";
import type { Text } from "../../dom/text.ts";
import { aTextOrNumber, type Rules } from "../../errors/arguments.ts";
import { ElementError } from "../../errors/errors.ts";
import { USE_A_BROWSER } from "../../errors/wording.ts";
import { listed } from "../../locate/diagnose.ts";
import { BUTTON, type Kind, LINK } from "../../locate/kinds.ts";
import { areOneLink } from "../../scripts/links.ts";
import { CLICK_UNDONE } from "../../tab/tab.ts";
import type { Step, StepContext } from "../step-context.ts";
import type { ClickOptions } from "../step-options.ts";
import {
  FIND_RULES,
  mustBe,
  optionsOf,
  SUBMIT_RULES,
  searchByName,
  searchWithText,
  withMainValue,
} from "./arguments.ts";

const RULES: Rules<ClickOptions> = { ...FIND_RULES, ...SUBMIT_RULES };
const RULES_WITH_TEXT = { ...RULES, text: aTextOrNumber };

const oneLinkIn =
  ({ tab }: StepContext) =>
  (elements: readonly Element[]): boolean =>
    areOneLink(tab.requirePage(), elements);

const clickByName =
  (kind: Kind): Step =>
  async (context, text, ...rest) => {
    const { name } = context.record;
    const options = optionsOf<ClickOptions>(name, rest, RULES);
    const element = await context.reachToClick(searchByName(name, kind, text, options), options, {
      objection: mustBe(kind),
      areOne: oneLinkIn(context),
    });
    const noEffect = await context.tab.click(element, context.intent(options));
    if (noEffect && noEffect !== CLICK_UNDONE) {
      const subject = `Clicking the ${kind.noun} ${listed(kind, element)}`;
      const hint = /data: URL/.test(noEffect)
        ? ""
        : `${/script/i.test(noEffect) ? "" : " It may need JavaScript, which is never run."} ${USE_A_BROWSER}`;
      throw new ElementError(`${subject} has no effect, because ${noEffect}.${hint}`);
    }
  };

export const clickLink = clickByName(LINK);
export const clickButton = clickByName(BUTTON);

export const click: Step = async (context, selector, ...rest) => {
  const options = withMainValue<ClickOptions & { text?: Text | number }>("click", rest, "text", RULES_WITH_TEXT);
  const search = searchWithText("click", selector, options);
  const element = await context.reachToClick(search, options, { areOne: oneLinkIn(context) });
  await context.tab.click(element, context.intent(options));
};
