import type { Element } from "domhandler";
import { keyword } from "../dom/nodes.ts";
import { isVisible } from "../dom/visibility.ts";
import { integerAttribute } from "./controls.ts";

const DEFAULT_COLUMNS = 20;
/** A line may break after spaces, or after a hyphen inside a word. */
const UNBREAKABLE = /[^ ]+?(?:-(?=\p{L})| +|$)| +/gu;

function wrapLine(line: string, width: number): string {
  const rows: string[] = [];
  let row: string[] = [];
  for (const word of line.match(UNBREAKABLE) ?? []) {
    // Spaces at the end of a row hang over its edge.
    if (row.length > 0 && row.length + [...word.trimEnd()].length > width) rows.push(row.splice(0).join(""));
    for (const character of word) {
      if (row.length >= width && character !== " ") {
        rows.push(row.join(""));
        row = [];
      }
      row.push(character);
    }
  }
  return [...rows, row.join("")].join("\n");
}

/** A textarea's value with the line breaks that `wrap="hard"` adds to it. */
export function wrapped(textarea: Element, value: string): string {
  if (keyword(textarea, "wrap") !== "hard" || !isVisible(textarea)) return value;
  // The room that Chromium keeps for a scroll bar holds one more character.
  const width = (integerAttribute(textarea, "cols") || DEFAULT_COLUMNS) + 1;
  return value.replace(/[^\n]+/g, (line) => wrapLine(line, width));
}
