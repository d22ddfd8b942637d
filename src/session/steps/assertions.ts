import { checkHas, checkHasNot, refuseShownText } from "../../assertions/elements.ts";
import { checkPageShows } from "../../assertions/hidden-page.ts";
import { pathFailure, urlTest } from "../../assertions/path.ts";
import { checkNoText, checkText } from "../../assertions/text.ts";
import { type Text, textMatcher, tidy } from "../../dom/text.ts";
import {
  aBoolean,
  aBooleanOrAny,
  aCount,
  aCountOrAny,
  aDuration,
  aFunction,
  aPosition,
  aText,
  aTextOrNumber,
  aValue,
  checked,
  type Rules,
  rule,
  someScalars,
} from "../../errors/arguments.ts";
import { AssertionError, Miss } from "../../errors/errors.ts";
import { list, quote } from "../../errors/wording.ts";
import { checkednessFilter, labelFilter, selectedOptionFilter, valueFilter } from "../../locate/filters.ts";
import { TITLE_FINDER } from "../../locate/finders.ts";
import { checkBounds, isQuery, searchOf } from "../../locate/query.ts";
import { boundsOf, match, picked, type Search, searchWith } from "../../locate/search.ts";
import { asText, textToFind } from "../../locate/sought-text.ts";
import { statusLine } from "../../net/messages.ts";
import { prefixOf } from "../../net/targets/address.ts";
import { holdsSecret } from "../../secrets/rule.ts";
import type { Download } from "../../tab/download.ts";
import type { Step } from "../step-context.ts";
import type { HasOptions, PathOptions, Selector, TextOptions } from "../step-options.ts";
import { noMoreArguments, optionsOf, selectorArgument, withMainValue } from "./arguments.ts";

const HAS_RULES: Rules<HasOptions> = {
  text: aTextOrNumber,
  exact: aBoolean,
  value: aTextOrNumber,
  selected: aTextOrNumber,
  checked: aBoolean,
  label: aText,
  count: aCountOrAny,
  minimum: aCount,
  maximum: aCount,
  at: aPosition,
  visible: aBooleanOrAny,
  timeout: aDuration,
};
const TEXT_RULES: Rules<TextOptions> = { exact: aBoolean, timeout: aDuration };
const PATH_RULES: Rules<PathOptions> = { queryParams: someScalars, timeout: aDuration };
const EXCLUSIVE = ["text", "value", "selected", "checked"] as const;

const aStatus = rule(
  "a status code",
  (value) => Number.isInteger(value) && (value as number) >= 100 && (value as number) < 1000,
);
const aDownloadCheck = rule("a name or a function", (value) => aText.accepts(value) || aFunction.accepts(value));

function searchFor(step: string, selector: Selector, options: HasOptions): Search {
  const given = EXCLUSIVE.filter((key) => options[key] !== undefined);
  if (given.length > 1)
    throw new TypeError(`${step}() takes only one of text, value, selected and checked, not ${given.join(" and ")}.`);
  if (selector === "title" && options.visible === true)
    throw new TypeError(`${step}("title") cannot take visible: true, since the title is never on the page.`);
  const base: Search = selector === "title" ? searchWith(TITLE_FINDER, "any") : searchOf(selector);
  const { text, value, selected, label, exact = base.exact, visible = base.visible, at = base.at } = options;
  const filters = [...(base.filters ?? [])];
  if (label !== undefined) filters.push(labelFilter(textToFind(step, label, options.exact), options.exact ?? false));
  if (value !== undefined) filters.push(valueFilter(asText(value)));
  if (selected !== undefined) filters.push(selectedOptionFilter(asText(selected)));
  if (options.checked !== undefined) filters.push(checkednessFilter(options.checked, "checked"));

  const hasBound = options.minimum !== undefined || options.maximum !== undefined;
  const { count = hasBound ? undefined : base.count, minimum = base.minimum, maximum = base.maximum } = options;
  checkBounds({ minimum, maximum });
  const picksFirst = !isQuery(selector) && options.count === undefined && !hasBound;
  return {
    ...base,
    text: text === undefined ? base.text : textToFind(step, text, exact),
    exact,
    visible,
    filters,
    count,
    minimum,
    maximum,
    at,
    picksFirst,
  };
}

const having =
  (negated: boolean): Step =>
  async (context, given, ...rest) => {
    const { name } = context.record;
    const options = withMainValue<HasOptions>(name, rest, "text", HAS_RULES);
    const selector = selectorArgument(name, given);
    const search = searchFor(name, selector, options);
    if (negated || search.maximum !== undefined || typeof search.count === "number") context.seekAbsence();
    await context.inScope((root) => {
      if (aValue.accepts(options.value) && search.finder.find(root, false).some((field) => holdsSecret(field))) {
        context.caller.visitor.secrets.addPassword(String(options.value));
      }
      context.looksAt(root, { search });
      const restsOnHiding =
        search.visible === false ? !negated : search.visible === true && (negated || boundsOf(search)[0] === 0);
      const miss =
        (restsOnHiding ? checkPageShows(context.tab) : undefined) ??
        (negated ? checkHasNot(search, root) : checkHas(search, root, !isQuery(selector)));
      context.recorder?.checks(picked(match(search, root)));
      if (negated && !miss && typeof selector === "string") refuseShownText(selector, root);
      return miss;
    }, options.timeout);
  };

export const assertHas = having(false);
export const refuteHas = having(true);

const showing =
  (negated: boolean): Step =>
  async (context, given, ...rest) => {
    const { name } = context.record;
    const { exact = false, timeout } = optionsOf<TextOptions>(name, rest, TEXT_RULES);
    const text = textToFind(name, checked<Text | number>(`The text of ${name}()`, given, aTextOrNumber), exact);
    if (negated) context.seekAbsence();
    await context.inScope((root) => {
      context.looksAt(root, { text });
      return negated ? (checkNoText(root, text, exact) ?? checkPageShows(context.tab)) : checkText(root, text, exact);
    }, timeout);
  };

export const assertText = showing(false);
export const refuteText = showing(true);

const beingAt =
  (negated: boolean): Step =>
  async (context, given, ...rest) => {
    const { tab, record } = context;
    const { queryParams, timeout } = optionsOf<PathOptions>(record.name, rest, PATH_RULES);
    const path = checked<Text>(`The path of ${record.name}()`, given, aText);
    const matches = urlTest(path, queryParams, prefixOf(tab.settings));
    if (negated) context.seekAbsence();
    await context.eventually(() => {
      const url = tab.url ?? tab.requirePage().url;
      return matches(url) === negated ? pathFailure(url, path, queryParams, negated) : undefined;
    }, timeout);
  };

export const assertPath = beingAt(false);
export const refutePath = beingAt(true);

export const assertStatus: Step = async ({ tab }, given, ...extra) => {
  noMoreArguments("assertStatus", extra);
  const code = checked<number>("The status", given, aStatus);
  await tab.settle();
  const response = tab.lastResponse ?? tab.requireResponse();
  if (response.status !== code)
    throw new AssertionError(`Expected the status ${code}, but it is ${statusLine(response)}.`);
};

export const assertDialog: Step = async (context, given, ...rest) => {
  const { exact = false, timeout } = optionsOf<TextOptions>("assertDialog", rest, TEXT_RULES);
  const text = textToFind(
    "assertDialog",
    checked<Text | number>("The text of assertDialog()", given, aTextOrNumber),
    exact,
  );
  const { visitor } = context.caller;
  await context.eventually(() => {
    const dialogs = visitor.intent?.dialogs.map(tidy) ?? [];
    if (dialogs.some(textMatcher(text, exact))) return undefined;
    return new Miss(() => {
      const found = dialogs.length > 0 ? list([...new Set(dialogs)], quote) : "none";
      return new AssertionError(
        `Expected a dialog with the text ${quote(text)}, but the last action brought up ${found}.`,
      );
    });
  }, timeout);
};

export const assertDownload: Step = async (context, given, ...extra) => {
  noMoreArguments("assertDownload", extra);
  const wanted = checked<Text | ((download: Download) => unknown)>(
    "The argument of assertDownload()",
    given,
    aDownloadCheck,
  );
  const { tab } = context;
  const nothingSaved = new Miss(
    () =>
      new AssertionError(
        "Expected a download, but the last click, submission or visit led to nothing that a browser would save.",
      ),
  );
  const download = await context.eventually(() => tab.download ?? nothingSaved);
  if (typeof wanted === "function") {
    const verdict = await context.callBack(() => wanted(download));
    if (verdict || verdict === undefined) return;
    throw new AssertionError(
      `The check of the download ${quote(download.name)} returned ${verdict === "" ? '""' : verdict}.`,
    );
  }
  if (!textMatcher(wanted, true)(tidy(download.name))) {
    throw new AssertionError(`Expected a download named ${quote(wanted)}, but it is named ${quote(download.name)}.`);
  }
};
