import { isTraversal, parse, type Selector } from "css-what";
import type { Element } from "domhandler";
import { labelNames } from "../aria/label-texts.ts";
import { onOffState } from "../aria/state.ts";
import { tagOf } from "../dom/describe.ts";
import { isLabelable } from "../dom/labels.ts";
import { hasAttribute } from "../dom/nodes.ts";
import type { Test } from "../dom/walk.ts";
import { isButton, isControl } from "../forms/controls.ts";

/** The elements that a filter could keep, in some state of theirs. */
export interface Domain {
  readonly includes: Test;
  /** Whether elements of this name can be among them, with no attribute to make them so. */
  readonly takesTag: (name: string) => boolean;
  /** Follows the tag of an element that is not. */
  readonly lack: string;
}

export const hasValue = (element: Element): boolean =>
  isControl(element) || isButton(element) || element.name === "option";

const VOID_TAGS = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

export const WITH_TEXT: Domain = {
  includes: (element) => !VOID_TAGS.test(element.name) || isButton(element),
  takesTag: (name) => name === "input" || !VOID_TAGS.test(name),
  lack: "has no text. For a field use the option value, and for an attribute a selector",
};
export const WITH_VALUE: Domain = {
  includes: (element) => hasValue(element) || hasAttribute(element, "value"),
  takesTag: (name) => /^(button|data|input|li|meter|option|param|progress|select|textarea)$|-/.test(name),
  lack: "has no value. For what it shows, use the option text",
};
export const WITH_OPTIONS: Domain = {
  includes: ({ name }) => name === "select",
  takesTag: (name) => name === "select",
  lack: "is no select. For an option, a checkbox or a radio button, use the option checked",
};
export const WITH_STATE: Domain = {
  includes: (element) => onOffState(element) !== undefined,
  // A role can give any element a state.
  takesTag: () => true,
  lack: "can be neither checked nor selected",
};
export const WITH_LABEL: Domain = {
  includes: (element) => isLabelable(element) || labelNames(element).length > 0,
  takesTag: () => true,
  lack: "is no field and has no label",
};

/** The last compound of each alternative in a selector: what the matches themselves must be like. */
const subjectsOf = (selector: string): Selector[][] =>
  parse(selector).map((parts) => parts.slice(parts.findLastIndex(isTraversal) + 1));

const tagIn = (subject: readonly Selector[]): string | undefined =>
  subject.find((part) => part.type === "tag")?.name.toLowerCase();

/** The tag of an element that shows that the filter of `domain` can keep nothing that a search finds, if one does. */
export function outsider(domain: Domain, selector: string | undefined, found: readonly Element[]): string | undefined {
  const subjects = selector === undefined ? [] : subjectsOf(selector);
  if (found.some(domain.includes)) return undefined;
  // "input" with `checked` asks about checkboxes, whichever inputs the page happens to have.
  if (subjects.some((subject) => subject.length === 1 && tagIn(subject) === "input") && domain === WITH_STATE)
    return undefined;
  if (found[0]) return tagOf(found[0]);
  const tags = subjects.map((subject) =>
    subject.some((part) => part.type === "attribute" && part.name === "value") ? undefined : tagIn(subject),
  );
  return tags.length > 0 && tags.every((tag) => tag && !domain.takesTag(tag)) ? `<${tags[0]}>` : undefined;
}
