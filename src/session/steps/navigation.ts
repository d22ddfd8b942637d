import { checked } from "../../errors/arguments.ts";
import { addressUrl, anAddress } from "../../net/targets/address.ts";
import type { Step } from "../step-context.ts";
import { noMoreArguments } from "./arguments.ts";

export const visit: Step = async ({ tab }, path, ...extra) => {
  noMoreArguments("visit", extra);
  await tab.goTo(addressUrl(tab.settings, checked("The path to visit", path, anAddress)));
};

export const reloadPage: Step = async ({ tab }, ...extra) => {
  noMoreArguments("reloadPage", extra);
  await tab.reload();
};

const traversal =
  (offset: -1 | 1): Step =>
  async ({ tab, record }, ...extra) => {
    noMoreArguments(record.name, extra);
    await tab.traverse(offset);
  };

export const goBack = traversal(-1);
export const goForward = traversal(1);
