import type { Element } from "domhandler";
import { hidingReason, tagOf } from "../dom/describe.ts";
import { labelNames, labelsOf } from "../dom/labels.ts";
import { type Text, textMatcher, textOf, visibleTextOf } from "../dom/text.ts";
import { hidingOf, isVisible } from "../dom/visibility.ts";
import type { Test } from "../dom/walk.ts";
import { didYouMean, list, quote } from "../errors/wording.ts";
import { fieldType, isButton, isCheckable, isControl, isFillable } from "../forms/controls.ts";
import { optionText } from "../forms/options.ts";
import { checkedness, currentValue, selectedOptions } from "../forms/state.ts";
import { cssTest } from "./css.ts";

/** A later stage of a search: it keeps some of the candidates. */
export interface Filter {
  readonly keeps: Test;
  /** What it asks for, to follow the name of what is sought: `with text "Sam"`. */
  readonly wants: () => string;
  /** A sentence on what the candidates that it refused have instead. */
  readonly instead: (refused: readonly Element[]) => string;
  /** Whether a match is an exact one, which wins where one element is wanted. */
  readonly isExact?: Test;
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

function found(what: string, wanted: Text, texts: readonly string[]): string {
  return `${what}: ${list(texts, quote)}.${texts.length > 1 ? didYouMean(wanted, texts) : ""}`;
}

/** `seenOnly` leaves out the text of hidden descendants. */
export function textFilter(text: Text, exact: boolean, seenOnly: boolean): Filter {
  const read = seenOnly ? visibleTextOf : textOf;
  const matches = textMatcher(text, exact);
  return {
    keeps: (element) => matches(read(element)),
    isExact: (element) => textMatcher(text, true)(read(element)),
    wants: () => `with ${exact ? "exact " : ""}text ${quote(text)}`,
    instead(refused) {
      if (seenOnly && refused.some((element) => matches(textOf(element)))) return "The text is there, but hidden.";
      if (refused.every(isFillable)) return "The text of a field is not its value: use the option value.";
      return found("Text found", text, refused.map(read));
    },
  };
}

const shownValue = (element: Element): string => (fieldType(element) === "password" ? "***" : currentValue(element));

const hasValue = (element: Element): boolean => isControl(element) || isButton(element) || element.name === "option";

function valuesOf(element: Element): string[] {
  if (element.name === "select") return selectedOptions(element).map(currentValue);
  if (hasValue(element)) return [currentValue(element)];
  return element.attribs.value === undefined ? [] : [element.attribs.value];
}

export function valueFilter(value: Text): Filter {
  const matches = typeof value === "string" ? (actual: string): boolean => actual === value : textMatcher(value, true);
  return {
    keeps: (element) => valuesOf(element).some(matches),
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
    wants: () => `with the option ${quote(text)} selected`,
    instead: (refused) => found("Selected", text, refused.flatMap(selectedTexts)),
  };
}

/** `word` is "checked" or "selected", as the caller said it. */
export function checkednessFilter(wanted: boolean, word: string): Filter {
  const state = (on: boolean): string => (on ? word : `not ${word}`);
  return {
    keeps: (element) => checkedness(element) === wanted,
    wants: () => `that is ${state(wanted)}`,
    instead: (refused) =>
      `${list(refused, (element) => {
        const actual = checkedness(element);
        return `${tagOf(element)} ${actual === undefined ? `cannot be ${word}` : `is ${state(actual)}`}`;
      })}.`,
  };
}

export function labelFilter(label: Text, exact: boolean): Filter {
  const matches = textMatcher(label, exact);
  return {
    keeps: (element) => labelNames(element).some(matches),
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
