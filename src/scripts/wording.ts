// What a failure says about scripts that did not run.

import type { Element } from "domhandler";
import { tagOf } from "../dom/describe.ts";
import { ScriptNeeded } from "../errors/errors.ts";
import { clip, counted, list, USE_A_BROWSER } from "../errors/wording.ts";
import type { Page } from "../tab/page.ts";
import type { Marking } from "./marks.ts";
import { unrunScripts } from "./page-scripts.ts";

const MAX_CODE = 60;

/** `onclick="save()" on <a href="/">`. */
export function describeMarking({ element, attribute }: Marking): string {
  if (!attribute) return `the custom element ${tagOf(element)}`;
  const value = clip((element.attribs[attribute] ?? "").replace(/\s+/g, " ").trim(), MAX_CODE);
  if (attribute === "href") return tagOf(element);
  return `${attribute}${value && `="${value}"`} on ${tagOf(element)}`;
}

/** The scripts of a page that did not run, by their addresses. Empty if there are none. */
export function listUnrun(page: Page): string {
  const scripts = unrunScripts(page);
  const addresses = [...new Set(scripts.flatMap(({ attribs }) => attribs.src?.replace(/[?#].*/s, "") ?? []))];
  const inline = scripts.filter(({ attribs }) => attribs.src === undefined).length;
  const names = [
    ...(inline > 0 ? [counted(inline, "inline script")] : []),
    ...addresses.map((each) => clip(each, MAX_CODE)),
  ];
  return names.length > 0 ? list(names, String) : "";
}

/** The error of a driver that has met code which it cannot stand in for. `option` is the one that has `ignoreScripts`. */
export const scriptRefusal = (subject: string, option: "htmx" | "turbo"): Error =>
  new ScriptNeeded(
    `${subject} needs JavaScript, and none is run`,
    `${USE_A_BROWSER} To go on as if it were not there, set ${option}: { ignoreScripts: true }.`,
  );

/** As `scriptRefusal`, for something that an element has. */
export const attributeRefusal = (element: Element, what: string): Error =>
  scriptRefusal(`${tagOf(element)} has ${clip(what)}, which`, "htmx");
