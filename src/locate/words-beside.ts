// Words that a person reads as the label of a field, though nothing in the markup ties them to it.

import type { ChildNode, Element, ParentNode } from "domhandler";
import { labelNames } from "../aria/label-texts.ts";
import { breaksWords } from "../dom/display.ts";
import { isElement, isText } from "../dom/nodes.ts";
import { holdsContent, visibleTextOf } from "../dom/read-text.ts";
import { type Text, textMatcher, tidy } from "../dom/text.ts";
import { isVisible } from "../dom/visibility.ts";
import {
  ancestor,
  childElements,
  closest,
  descendants,
  firstChild,
  parentElement,
  withDescendants,
} from "../dom/walk.ts";
import { isCheckable, isField } from "../forms/controls.ts";
import { isReachable } from "./filters.ts";
import { withoutMarks } from "./loose-labels.ts";

const WORD = /[\p{L}\d]/u;

const isSeenField = (element: Element): boolean => isField(element) && isVisible(element);

/** The words next to a field on one side, up to another field or the end of their line. Nearest first, then with more. */
function wordsOn(side: "prev" | "next", field: Element): string[] {
  const found: string[] = [];
  let text = "";
  for (let at: Element | undefined = field; at && !/^(form|body)$/.test(at.name); at = parentElement(at)) {
    for (let node: ChildNode | null = at[side]; node; node = node[side]) {
      const element = isElement(node) && holdsContent(node) ? node : undefined;
      const isApart = element !== undefined && breaksWords(element);
      if ((isApart && found.length > 0) || (element && withDescendants(element).some(isSeenField))) return found;
      const piece = isText(node) ? node.data : element ? visibleTextOf(element) : "";
      text = side === "prev" ? piece + text : text + piece;
      if (WORD.test(piece)) found.push(tidy(text));
      if (isApart && found.length > 0) return found;
    }
    if (found.length > 0) break;
  }
  return found;
}

/** The first cell of the field's row, and the head of its column. */
function headings(field: Element): string[] {
  const cell = closest(field, ({ name }) => name === "td" || name === "th");
  const row = cell && parentElement(cell);
  const table = row && ancestor(row, "table");
  if (!row || !table) return [];
  const top = descendants(table).find(({ name }) => name === "tr") as Element;
  const head = childElements(top)[childElements(row).indexOf(cell)];
  return [childElements(row)[0], head?.name === "th" ? head : undefined].flatMap((each) =>
    each && each !== cell ? visibleTextOf(each) : [],
  );
}

function legend(field: Element): string[] {
  const fieldset = ancestor(field, "fieldset");
  const own = fieldset && firstChild(fieldset, "legend");
  return own ? [visibleTextOf(own)] : [];
}

/** From the closest tie to the loosest. A box has its words after it. */
const NEIGHBOURS: readonly ((field: Element) => string[])[] = [
  (field) => wordsOn(isCheckable(field) ? "next" : "prev", field),
  (field) => wordsOn(isCheckable(field) ? "prev" : "next", field),
  headings,
  legend,
];

/** The fields without a label that `text` stands beside. */
export function fieldsBeside(text: Text, root: ParentNode): Element[] {
  const fields = descendants(root).filter(
    (field) => isField(field) && isReachable(field) && !labelNames(field).some(Boolean),
  );
  const neighbours = NEIGHBOURS.map((read) =>
    fields.map((field) => read(field).flatMap((words) => [words, ...withoutMarks(words)])),
  );
  for (const matches of [textMatcher(text, true), textMatcher(text, false)]) {
    for (const words of neighbours) {
      const found = fields.filter((_, index) => words[index]?.some(matches));
      if (found.length > 0) return found;
    }
  }
  return [];
}
