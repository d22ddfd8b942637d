// Whether a script listens to an event.

import type { Element } from "domhandler";
import { flatParent } from "../dom/shadow.ts";
import { descendantsWhere, type Test } from "../dom/walk.ts";
import type { Page } from "../tab/page.ts";
import { type Listening, listeningsOf, type Marking, markingsOf } from "./marks.ts";
import { unrunScripts } from "./page-scripts.ts";

const STAYS_AT_TARGET = new Set(["focus", "blur", "toggle", "close"]);
/** The move of the focus comes with every action, so only a listener that names it counts. */
const FOCUS_EVENTS = new Set(["focus", "blur", "focusin", "focusout"]);

const listensPageWide: Test = (element) =>
  markingsOf(element).some((marking) => listeningsOf(marking).some(({ isPageWide }) => isPageWide));

const isFor = (listening: Listening, types: readonly string[]): boolean =>
  listening.type === "*" ? types.some((type) => !FOCUS_EVENTS.has(type)) : types.includes(listening.type);

/** The marks of the scripts that would hear one of these events at `target`, the innermost first. */
export function listenersTo(page: Page, target: Element, types: readonly string[]): Marking[] {
  const found: Marking[] = [];
  const collect = (element: Element, hears: (listening: Listening) => boolean | undefined): void => {
    for (const marking of markingsOf(element))
      if (listeningsOf(marking).some((listening) => isFor(listening, types) && hears(listening))) found.push(marking);
  };
  collect(target, ({ isPageWide }) => !isPageWide);
  for (let around = flatParent(target); around; around = flatParent(around))
    collect(around, ({ type, isOwn, isPageWide }) => !isOwn && !isPageWide && !STAYS_AT_TARGET.has(type));
  // A library's mark means nothing on a page that loads no library.
  if (unrunScripts(page).length === 0) return found.filter(({ mark }) => mark.isNative);
  for (const element of descendantsWhere(page.document, listensPageWide))
    collect(element, ({ isPageWide }) => isPageWide);
  return found;
}
