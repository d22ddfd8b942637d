// A person reads "Email *" and "Email: (we never share it)" as the label "Email".
import type { Element } from "domhandler";
import { referencesOf } from "../aria/attributes.ts";
import { labelNames } from "../aria/label-texts.ts";
import { namedFinder } from "./finders.ts";
import type { Kind } from "./kinds.ts";
import type { Search } from "./search.ts";

const MAX_MARKS = 4;
const MARK = /(?:[*:∗＊：]|\((?:required|optional)\)) ?$/i;

/** The label less one of its trailing marks, then less two, and so on. */
function withoutMarks(label: string): string[] {
  const shorter: string[] = [];
  for (let text = label; MARK.test(text) && shorter.length < MAX_MARKS; shorter.push(text))
    text = text.replace(MARK, "").trimEnd();
  return shorter;
}

/** The labels of a field less the hints and errors that its `aria-describedby` names. */
function withoutHints(field: Element): readonly string[] {
  const hints = referencesOf(field, "aria-describedby");
  return hints.length > 0 ? labelNames(field, (element) => hints.includes(element)) : [];
}

const LOOSER_NAMES: readonly Kind["names"][] = [
  (field) => labelNames(field).flatMap(withoutMarks),
  (field) => withoutHints(field).flatMap((label) => [label, ...withoutMarks(label)]),
];

/** `search`, or if it is for a whole label that no field has, the first looser one that finds any. */
export function loosened(search: Search, finds: (search: Search) => boolean): Search {
  const { finder, exact } = search;
  if (!exact || !finder.named?.kind.labelled || finds(search)) return search;
  const { kind, text } = finder.named;
  const looser = LOOSER_NAMES.map((names): Search => {
    const { find, isExact } = namedFinder({ ...kind, names }, text);
    return { ...search, finder: { ...finder, find, isExact } };
  });
  return looser.find(finds) ?? search;
}
