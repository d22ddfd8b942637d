// A person reads "Email *" and "Email: (we never share it)" as the label "Email".

import type { Element } from "domhandler";
import { referencesOf } from "../aria/attributes.ts";
import { labelNames } from "../aria/label-texts.ts";
import { tidy } from "../dom/text.ts";
import { namedFinder } from "./finders.ts";
import type { Kind } from "./kinds.ts";
import type { Search } from "./search.ts";

const MAX_MARKS = 4;
const MARK = /(?:[*:∗＊：]|\((?:required|optional)\)) ?$/i;

/** The label less one of its trailing marks, then less two, and so on. */
export function withoutMarks(label: string): string[] {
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

/** What names a text field that has no label. */
const prompts = (field: Element): string[] =>
  labelNames(field).some(Boolean)
    ? []
    : ["title", "placeholder", "aria-placeholder"]
        .flatMap((name) => tidy(field.attribs[name] ?? "") || [])
        .flatMap((text) => [text, ...withoutMarks(text)]);

/** If `search` is for a whole label, the searches to try where that finds nothing, from the strictest. */
export function looserSearches(search: Search): Search[] {
  const { finder, exact } = search;
  if (!exact || !finder.named?.kind.labelled) return [];
  const { kind, text } = finder.named;
  return [...LOOSER_NAMES, ...(kind.step === "fillIn" ? [prompts] : [])].map((names): Search => {
    const { find, isExact } = namedFinder({ ...kind, names }, text);
    return { ...search, finder: { ...finder, find, isExact } };
  });
}
