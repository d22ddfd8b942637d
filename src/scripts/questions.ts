import type { Element } from "domhandler";
import { withAncestors } from "../dom/walk.ts";
import type { Tab } from "../tab/tab.ts";
import { markingsOf } from "./marks.ts";
import { unrunScripts } from "./page-scripts.ts";

/**
 * Whether markup on or around `element` gives a known library a question, and no other script could ask one. The library
 * may rightly skip it, as for `hx-confirm="unset"`, and a test may be about just that.
 */
export function leavesQuestionToLibrary({ page, settings, browser }: Tab, element: Element): boolean {
  const path = withAncestors(element);
  const isQuestion = (name: string): unknown =>
    name === "data-confirm"
      ? !browser
      : (name === "data-turbo-confirm" && settings.turbo) || (/^(data-)?hx-confirm/.test(name) && settings.htmx);
  return (
    path.some(({ attribs }) => Object.keys(attribs).some(isQuestion)) &&
    !path.some((each) => markingsOf(each).some(({ mark }) => mark.isNative)) &&
    page !== undefined &&
    unrunScripts(page).length === 0
  );
}
