import type { Element } from "domhandler";
import { keyword } from "../dom/nodes.ts";
import { gatherText } from "../dom/read-text.ts";
import { closest } from "../dom/walk.ts";
import { isField } from "./controls.ts";
import { currentValue } from "./state.ts";

const FIRST_STRONG = /[\p{L}\u200e\u200f\u061c]/u;
// The blocks that Unicode reserves for right-to-left scripts, and the right-to-left mark.
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufeff\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

const setsDirection = (element: Element): boolean => ["ltr", "rtl", "auto"].includes(keyword(element, "dir") ?? "");
const isolatesText = (element: Element): boolean =>
  setsDirection(element) || ["bdi", "input", "textarea"].includes(element.name);

/** A field's directionality, which `dirname` submits. As in Chromium, a `<bdi>` without `dir` gives it none. */
export function directionOf(field: Element): string {
  const source = closest(
    field,
    (element) => setsDirection(element) || (element === field && keyword(field, "type") === "tel"),
  );
  if (!source || !setsDirection(source)) return "ltr";
  const direction = keyword(source, "dir");
  if (direction === "ltr" || direction === "rtl") return direction;
  const text =
    source === field && isField(field)
      ? currentValue(field)
      : gatherText(source, (child) => (isolatesText(child) ? "" : undefined));
  return RIGHT_TO_LEFT.test(FIRST_STRONG.exec(text)?.[0] ?? "") ? "rtl" : "ltr";
}
