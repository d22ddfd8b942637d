import { checked } from "../../errors/arguments.ts";
import { LiveError } from "../../errors/errors.ts";
import { addressUrl, anAddress } from "../../net/targets/address.ts";
import type { Tab } from "../../simulated-tab/simulated-tab.ts";
import type { Step } from "../step-context.ts";
import { noMoreArguments } from "./arguments.ts";

export const visit: Step = async ({ tab }, path, ...extra) => {
  noMoreArguments("visit", extra);
  await tab.navigate({ url: addressUrl(tab.settings, checked("The path to visit", path, anAddress)), method: "GET" });
  await tab.settle();
};

/** Follows a redirect that a live page has pushed since the last step. A crash is no obstacle to leaving the page. */
async function arrive(tab: Tab): Promise<void> {
  try {
    await tab.settle();
  } catch (error) {
    if (!(error instanceof LiveError)) throw error;
  }
}

export const reloadPage: Step = async ({ tab }, ...extra) => {
  noMoreArguments("reloadPage", extra);
  await arrive(tab);
  await tab.reload();
  await tab.settle();
};

const traversal =
  (offset: -1 | 1): Step =>
  async ({ tab, record }, ...extra) => {
    noMoreArguments(record.name, extra);
    await arrive(tab);
    await tab.traverse(offset);
    await tab.settle();
  };

export const goBack = traversal(-1);
export const goForward = traversal(1);
