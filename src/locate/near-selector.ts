import { isTraversal, parse, type Selector } from "css-what";
import type { ParentNode } from "domhandler";
import { tokens } from "../dom/nodes.ts";
import { visibleTextOf } from "../dom/read-text.ts";
import { tidy } from "../dom/text.ts";
import { descendants } from "../dom/walk.ts";
import { counted, nearest, quote } from "../errors/wording.ts";
import { selectAll } from "./css.ts";

/** Capitalised words, which CSS takes for the names of elements. */
const PROSE = /^\p{Lu}\p{Ll}[\p{L}\d ,-]*$/u;

/** Whether a selector is really a text that can be seen in `root`. */
export const isShownText = (selector: string, root: ParentNode): boolean =>
  PROSE.test(selector) && visibleTextOf(root).includes(tidy(selector));

/** The selector with each id or class that no element has replaced by the nearest, if that one matches. */
function respelt(selector: string, parts: readonly Selector[], root: ParentNode): string | undefined {
  let mended = selector;
  for (const part of parts) {
    if (part.type !== "attribute" || (part.name !== "id" && part.name !== "class")) continue;
    const inUse = new Set(descendants(root).flatMap((element) => tokens(element, part.name)));
    const near = inUse.has(part.value) ? undefined : nearest(part.value, inUse);
    const mark = part.name === "id" ? "#" : ".";
    if (near && /^[a-z_][\w-]*$/i.test(near)) mended = mended.replace(mark + part.value, mark + near);
  }
  return mended !== selector && selectAll(root, mended).length > 0 ? `Did you mean ${quote(mended)}?` : undefined;
}

/** The longest start of the selector that still matches. */
function matchingStart(selector: string, parts: readonly Selector[], root: ParentNode): string | undefined {
  const combinators = parts.filter(isTraversal).length;
  for (const { index } of [...selector.matchAll(/\s*[>+~]\s*|\s+/g)].slice(0, combinators).reverse()) {
    const start = selector.slice(0, index);
    // A space inside a string, brackets or an escape is no combinator.
    if (/["'(\\]|\[[^\]]*$/.test(start) || start === "") continue;
    const { length } = selectAll(root, start);
    if (length > 0) return `Its start, ${quote(start)}, has ${counted(length, "match", "matches")}.`;
  }
  return undefined;
}

/** The likeliest reason why a CSS selector matches nothing, as a sentence. */
export function nearSelector(selector: string, root: ParentNode): string | undefined {
  if (isShownText(selector, root)) return "That is a text of the page, where a CSS selector is wanted.";
  const [parts, ...others] = parse(selector);
  if (!parts || others.length > 0) return undefined;
  return respelt(selector, parts, root) ?? matchingStart(selector, parts, root);
}
