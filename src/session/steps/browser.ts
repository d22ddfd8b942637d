// The steps that a page's scripts or its layout have a say in.

import type { Text } from "../../dom/text.ts";
import {
  aBoolean,
  aDuration,
  aFunction,
  aPosition,
  aString,
  aTextOrNumber,
  checked,
  rule,
} from "../../errors/arguments.ts";
import { aSelector } from "../../locate/query.ts";
import type { Step } from "../step-context.ts";
import type { DialogOptions, FieldOptions, ScreenshotOptions, TimeoutOptions } from "../step-options.ts";
import {
  DIALOG_RULES,
  FIELD_RULES,
  noMoreArguments,
  optionsOf,
  searchToActOn,
  searchWithText,
  withMainValue,
} from "./arguments.ts";

type Callback = (value: unknown) => unknown;

const aScript = rule("a string or a function", (value) => aString.accepts(value) || aFunction.accepts(value));
const aPicturePath = rule(
  "a path that ends in .png, .jpg or .jpeg",
  (value) => typeof value === "string" && /\.(png|jpe?g)$/i.test(value),
);

export const hover: Step = async (context, selector, ...rest) => {
  const options = withMainValue<FieldOptions & { text?: Text | number }>("hover", rest, "text", {
    ...FIELD_RULES,
    text: aTextOrNumber,
  });
  const element = await context.find(searchWithText("hover", selector, options), options.timeout);
  await context.tab.hover(element, context.intent(options));
};

export const drag: Step = async (context, from, to, ...rest) => {
  const options = optionsOf<TimeoutOptions & DialogOptions>("drag", rest, { timeout: aDuration, ...DIALOG_RULES });
  const { timeout } = options;
  const [source, target] = [
    searchWithText("drag", from, {}),
    searchToActOn(checked("The second argument of drag()", to, aSelector)),
  ];
  await context
    .browser()
    .drag(await context.find(source, timeout), await context.find(target, timeout), context.intent(options));
};

export const resizeWindow: Step = async (context, width, height, ...rest) => {
  const options = optionsOf("resizeWindow", rest, DIALOG_RULES);
  await context.tab.resize(
    { width: checked("The width", width, aPosition), height: checked("The height", height, aPosition) },
    context.intent(options),
  );
};

export const screenshot: Step = async (context, given, ...rest) => {
  const path = checked<string>("The first argument of screenshot()", given, aPicturePath);
  const { fullPage = false } = optionsOf<ScreenshotOptions>("screenshot", rest, { fullPage: aBoolean });
  const browser = context.browser();
  await context.inScope((root) => root);
  await browser.screenshot(path, fullPage);
};

export const evaluate: Step = async (context, given, callback, ...extra) => {
  noMoreArguments("evaluate", extra);
  const script = checked<string | (() => unknown)>("The first argument of evaluate()", given, aScript);
  const use =
    callback === undefined ? undefined : checked<Callback>("The second argument of evaluate()", callback, aFunction);
  const result = await context.browser().evaluate(await context.inScope((root) => root), script);
  if (use) await context.callBack(() => use(result));
};

export const withPage: Step = async (context, given, ...extra) => {
  noMoreArguments("withPage", extra);
  const use = checked<Callback>("The argument of withPage()", given, aFunction);
  await context.browser().withPage((page) => context.callBack(() => use(page)));
};
