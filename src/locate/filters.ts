import type { Element } from "domhandler";
import { labelNames } from "../aria/label-texts.ts";
import { onOffState } from "../aria/state.ts";
import { hidingReason, tagOf } from "../dom/describe.ts";
import { labelsOf } from "../dom/labels.ts";
import { textOf, visibleTextOf } from "../dom/read-text.ts";
import { type Text, textMatcher } from "../dom/text.ts";
import { textTest } from "../dom/text-search.ts";
import { hidingOf, isVisible } from "../dom/visibility.ts";
import type { Test } from "../dom/walk.ts";
import { didYouMean, list, quote } from "../errors/wording.ts";
import { fieldType, isCheckable, isFillable, isPassword } from "../forms/controls.ts";
import { optionText } from "../forms/options.ts";
import { currentValue, selectedOptions } from "../forms/state.ts";
import { cssTest } from "./css.ts";
import type { Domain } from "./domains.ts";
import { hasValue, WITH_LABEL, WITH_OPTIONS, WITH_STATE, WITH_TEXT, WITH_VALUE } from "./domains.ts";

/** A later stage of a search: it keeps some of the candidates. */
export interface Filter {
  readonly keeps: Test;
  /** What it asks for, to follow the name of what is sought: `with text "Sam"`. */
  readonly wants: () => string;
  /** A sentence on what the candidates that it refused have instead. */
  readonly instead: (refused: readonly Element[]) => string;
  /** Whether a match is an exact one, which wins where one element is wanted. */
  readonly isExact?: Test;
  readonly domain?: Domain;
}

/** Visible, or a checkbox, radio button or file input that a person works through its visible label. */
export const isReachable = (element: Element): boolean =>
  isVisible(element) || ((isCheckable(element) || fieldType(element) === "file") && labelsOf(element).some(isVisible));

/** Why `element` cannot be seen, to follow its name. */
export function hiddenBecause(element: Element): string {
  const hiding = hidingOf(element);
  return hiding ? `is hidden, because ${hidingReason(hiding, element)}` : "is visible";
}

export function visibilityFilter(visible: boolean, isSeen: Test): Filter {
  return {
    keeps: visible ? isSeen : (element) => !isVisible(element),
    wants: () => (visible ? "that is visible" : "that is hidden"),
    instead: ([first]) => `${tagOf(first as Element)} ${hiddenBecause(first as Element)}.`,
  };
}

/** So much text is searched for a near miss. Nested elements repeat one another's. */
const MAX_COMPARED_LENGTH = 1_000_000;

function found<Item>(
  what: string,
  wanted: Text,
  items: readonly Item[],
  read: (item: Item) => string = String,
): string {
  function* texts(): Generator<string> {
    let length = 0;
    for (const item of items) {
      const text = read(item);
      yield text;
      length += text.length;
      if (length > MAX_COMPARED_LENGTH) return;
    }
  }
  return `${what}: ${list(items, (item) => quote(read(item)))}.${items.length > 1 ? didYouMean(wanted, texts()) : ""}`;
}

/** `seenOnly` leaves out the text of hidden descendants. */
export function textFilter(text: Text, exact: boolean, seenOnly: boolean): Filter {
  const read = seenOnly ? visibleTextOf : textOf;
  return {
    keeps: textTest(text, exact, seenOnly),
    domain: WITH_TEXT,
    isExact: textTest(text, true, seenOnly),
    wants: () => `with ${exact ? "exact " : ""}text ${quote(text)}`,
    instead(refused) {
      if (seenOnly && refused.some(textTest(text, exact, false))) return "The text is there, but hidden.";
      if (refused.every((field) => isFillable(field) && field.name === "input"))
        return "The text of a field is not its value: use the option value.";
      return found("Text found", text, refused, read);
    },
  };
}

const shownValue = (element: Element): string => (isPassword(element) ? "***" : currentValue(element));

function valuesOf(element: Element): string[] {
  if (element.name === "select") return selectedOptions(element).map(currentValue);
  if (hasValue(element)) return [currentValue(element)];
  return element.attribs.value === undefined ? [] : [element.attribs.value];
}

export function valueFilter(value: Text): Filter {
  const matches = typeof value === "string" ? (actual: string): boolean => actual === value : textMatcher(value, true);
  return {
    keeps: (element) => valuesOf(element).some(matches),
    domain: WITH_VALUE,
    wants: () => `with value ${quote(value)}`,
    instead: (refused) => found("Values found", value, refused.filter(hasValue).map(shownValue)),
  };
}

const selectedTexts = (element: Element): string[] =>
  element.name === "select" ? selectedOptions(element).map(optionText) : [];

export function selectedOptionFilter(text: Text): Filter {
  const matches = textMatcher(text, true);
  return {
    keeps: (element) => selectedTexts(element).some(matches),
    domain: WITH_OPTIONS,
    wants: () => `with the option ${quote(text)} selected`,
    instead: (refused) => found("Selected", text, refused.flatMap(selectedTexts)),
  };
}

/** `word` is "checked" or "selected", as the caller said it. */
export function checkednessFilter(wanted: boolean, word: string): Filter {
  const state = (on: boolean | "mixed"): string => (on === "mixed" ? `partly ${word}` : on ? word : `not ${word}`);
  return {
    keeps: (element) => onOffState(element) === wanted,
    domain: WITH_STATE,
    wants: () => `that is ${state(wanted)}`,
    instead: (refused) =>
      `${list(refused, (element) => {
        const actual = onOffState(element);
        return `${tagOf(element)} ${actual === undefined ? `cannot be ${word}` : `is ${state(actual)}`}`;
      })}.`,
  };
}

export function labelFilter(label: Text, exact: boolean): Filter {
  const matches = textMatcher(label, exact);
  return {
    keeps: (element) => labelNames(element).some(matches),
    domain: WITH_LABEL,
    wants: () => `labelled ${quote(label)}`,
    instead: (refused) =>
      found(
        "Labels found",
        label,
        refused.flatMap((element) => labelNames(element)[0] ?? []),
      ),
  };
}

export function selectorFilter(selector: string): Filter {
  return {
    keeps: cssTest(selector),
    wants: () => `with the selector ${quote(selector)}`,
    instead: (refused) => `Found instead: ${list(refused, tagOf)}.`,
  };
}
