import { checked } from "../../errors/arguments.ts";
import { addressUrl, anAddress } from "../../net/targets/address.ts";
import type { Intent } from "../../tab/tab.ts";
import type { Step, StepContext } from "../step-context.ts";
import { DIALOG_RULES, optionsOf } from "./arguments.ts";

/** A page that asks a question as it loads is a surprise, unless the step says otherwise. */
const intentOf = (context: StepContext, rest: readonly unknown[]): Intent =>
  context.intent(optionsOf(context.record.name, rest, DIALOG_RULES), false);

export const visit: Step = async (context, path, ...rest) => {
  const { tab } = context;
  await tab.goTo(addressUrl(tab.settings, checked("The path to visit", path, anAddress)), intentOf(context, rest));
};

export const reloadPage: Step = async (context, ...rest) => context.tab.reload(intentOf(context, rest));

export const goBack: Step = async (context, ...rest) => context.tab.traverse(-1, intentOf(context, rest));

export const goForward: Step = async (context, ...rest) => context.tab.traverse(1, intentOf(context, rest));
