import type { Element } from "domhandler";
import { tagOf } from "../../dom/describe.ts";
import { labeledControl } from "../../dom/labels.ts";
import { isHtml } from "../../dom/nodes.ts";
import { flatClosest } from "../../dom/shadow.ts";
import type { Text } from "../../dom/text.ts";
import { aString, aTextOrNumber, type Rules, rule } from "../../errors/arguments.ts";
import { ElementError } from "../../errors/errors.ts";
import { USE_A_BROWSER } from "../../errors/wording.ts";
import { fieldType } from "../../forms/controls.ts";
import { readUpload } from "../../forms/files.ts";
import { listed } from "../../locate/diagnose.ts";
import type { Demands } from "../../locate/find-one.ts";
import { BUTTON, type Kind, LINK } from "../../locate/kinds.ts";
import type { Search } from "../../locate/search.ts";
import { areOneLink } from "../../scripts/links.ts";
import { listOf } from "../../support/objects.ts";
import { CLICK_UNDONE, type Gesture, type NoEffect } from "../../tab/tab.ts";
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

const someFiles = rule("a file, or an array of files", (value) =>
  listOf(value).every((file) => aString.accepts(file) || Object(file) === file),
);
const RULES: Rules<ClickOptions> = { ...FIND_RULES, ...SUBMIT_RULES, files: someFiles };
const RULES_WITH_TEXT = { ...RULES, text: aTextOrNumber };

const oneLinkIn =
  ({ tab }: StepContext) =>
  (elements: readonly Element[]): boolean =>
    areOneLink(tab.requirePage(), elements);

function opensChooser(element: Element): boolean {
  const label = flatClosest(element, (each) => isHtml(each, "label"));
  return [element, label && labeledControl(label)].some((each) => each && fieldType(each) === "file");
}

/** Finds an element and clicks it, with the files for a chooser at hand. */
async function clickOn(
  context: StepContext,
  search: Search,
  options: ClickOptions,
  demands: Demands,
  gesture?: Gesture,
): Promise<[Element, NoEffect]> {
  const files = options.files === undefined ? undefined : await Promise.all(listOf(options.files).map(readUpload));
  const browser = gesture && context.browser();
  const element = await context.reachToClick(search, options, { ...demands, areOne: oneLinkIn(context) });
  if (files && !opensChooser(element)) context.browser("A file chooser that a script opens");
  const intent = Object.assign(context.intent(options), { files });
  const noEffect = browser
    ? void (await browser.gesture(gesture, element, intent))
    : await context.tab.click(element, intent);
  if (intent.files && intent.confirm)
    throw new ElementError(`The step has files, but clicking ${tagOf(element)} opened no file chooser.`);
  return [element, noEffect];
}

const clickByName =
  (kind: Kind): Step =>
  async (context, text, ...rest) => {
    const { name } = context.record;
    const options = optionsOf<ClickOptions>(name, rest, RULES);
    const search = searchByName(name, kind, text, options);
    const [element, noEffect] = await clickOn(context, search, options, { objection: mustBe(kind) });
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

const clickBySelector =
  (gesture?: Gesture): Step =>
  async (context, selector, ...rest) => {
    const { name } = context.record;
    const options = withMainValue<ClickOptions & { text?: Text | number }>(name, rest, "text", RULES_WITH_TEXT);
    await clickOn(context, searchWithText(name, selector, options), options, {}, gesture);
  };

export const click = clickBySelector();
export const doubleClick = clickBySelector("dblclick");
export const rightClick = clickBySelector("contextmenu");
