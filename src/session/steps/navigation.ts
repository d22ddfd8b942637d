import { checked } from "../../errors/arguments.ts";
import { addressUrl, anAddress } from "../../net/targets/address.ts";
import type { Step } from "../step-context.ts";
import { DIALOG_RULES, optionsOf } from "./arguments.ts";

export const visit: Step = async (context, path, ...rest) => {
  const { tab } = context;
  const options = optionsOf("visit", rest, DIALOG_RULES);
  await tab.goTo(addressUrl(tab.settings, checked("The path to visit", path, anAddress)), context.intent(options));
};

export const reloadPage: Step = async (context, ...rest) =>
  context.tab.reload(context.intent(optionsOf("reloadPage", rest, DIALOG_RULES)));

const traversal =
  (offset: -1 | 1): Step =>
  async (context, ...rest) =>
    context.tab.traverse(offset, context.intent(optionsOf(context.record.name, rest, DIALOG_RULES)));

export const goBack = traversal(-1);
export const goForward = traversal(1);
