import type { ParentNode } from "domhandler";
import { placeOf, tagOf } from "../dom/describe.ts";
import { isElement, rootOf } from "../dom/nodes.ts";
import { textOf, visibleTextOf } from "../dom/read-text.ts";
import { type Text, textMatcher, tidy } from "../dom/text.ts";
import { holderOf } from "../dom/text-search.ts";
import { isVisible } from "../dom/visibility.ts";
import type { Miss } from "../errors/errors.ts";
import { lines, MAX_QUOTED, quote } from "../errors/wording.ts";
import { hiddenBecause } from "../locate/filters.ts";
import { styleHint } from "../locate/style-hint.ts";
import { failure } from "./elements.ts";
import { gistOf } from "./gist.ts";

const CONTEXT = 30;

function excerpt(text: string, start: number, length: number): string {
  const from = Math.max(0, start - CONTEXT);
  const to = start + length + CONTEXT;
  return JSON.stringify(`${from > 0 ? "…" : ""}${text.slice(from, to)}${to < text.length ? "…" : ""}`);
}

function whyNotShown(scope: ParentNode, text: Text, shown: string): string | undefined {
  const matches = textMatcher(text, false);
  if (matches(shown)) return "It is only a part of the text, and exact is set.";
  if (matches(textOf(scope))) {
    const holder = holderOf(scope, text) ?? (isElement(scope) ? scope : undefined);
    return holder && !isVisible(holder)
      ? `It is in ${tagOf(holder)}, which ${hiddenBecause(holder)}.`
      : "Some of it is hidden.";
  }
  if (isElement(scope) && matches(visibleTextOf(rootOf(scope))))
    return `It is on the page, but outside ${placeOf(scope)}.`;
  if (typeof text !== "string") return undefined;
  const wanted = tidy(text).toLowerCase();
  const lower = shown.toLowerCase();
  const half = Math.max(4, Math.ceil(wanted.length / 2));
  for (const part of [wanted, wanted.slice(0, half), wanted.slice(-half)]) {
    const at = lower.indexOf(part);
    if (at >= 0) return `The nearest is ${excerpt(shown, at, Math.min(wanted.length, 80))}.`;
  }
  return undefined;
}

export function checkText(scope: ParentNode, text: Text, exact: boolean): Miss | undefined {
  const shown = visibleTextOf(scope);
  if (textMatcher(text, exact)(shown)) return undefined;
  return failure(() => {
    const why = whyNotShown(scope, text, shown);
    return lines(
      `Expected ${placeOf(scope)} to show ${quote(text)}, but it does not.${why ? ` ${why}` : ""}`,
      `It shows: ${quote(shown.length > MAX_QUOTED ? gistOf(scope) : shown)}`,
    );
  });
}

export function checkNoText(scope: ParentNode, text: Text, exact: boolean): Miss | undefined {
  const shown = visibleTextOf(scope);
  if (!textMatcher(text, exact)(shown)) return undefined;
  return failure(() => {
    const at = typeof text === "string" ? shown.indexOf(tidy(text)) : shown.search(text);
    const where = excerpt(shown, at, typeof text === "string" ? Math.min(text.length, 80) : CONTEXT);
    const holder = holderOf(scope, text);
    return lines(
      `Expected ${placeOf(scope)} not to show ${quote(text)}, but it does: ${where}.`,
      holder && styleHint([holder]),
    );
  });
}
