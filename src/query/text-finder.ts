import type { Element, ParentNode } from "domhandler";
import { type Text, textMatcher, textOf, visibleTextOf } from "../dom/text.ts";
import { isVisible } from "../dom/visibility.ts";
import { childElements } from "../dom/walk.ts";
import type { Finder } from "../locate/finders.ts";

/** Elements that hold code. With scripting on, a `<noscript>` holds unparsed markup. */
export const holdsCode = ({ name }: Element): boolean => name === "script" || name === "style" || name === "noscript";

/** What can be seen is read as it is seen, so that hidden text never makes a visible element match. */
const readableText = (element: Element): string => (isVisible(element) ? visibleTextOf(element) : textOf(element));

function innermost(parent: ParentNode, matches: (text: string) => boolean, found: Element[] = []): Element[] {
  for (const element of childElements(parent)) {
    if (holdsCode(element)) continue;
    const start = found.length;
    innermost(element, matches, found);
    // A hidden match inside does not account for the text that a visible element shows.
    const isAccountedFor = found.length > start && (found.slice(start).some(isVisible) || !isVisible(element));
    if (!isAccountedFor && matches(readableText(element))) found.splice(start, 0, element);
  }
  return found;
}

/** Finds the innermost elements whose text contains `text`. */
export function textFinder(text: Text): Omit<Finder, "describe"> {
  const isWhole = textMatcher(text, true);
  return {
    find: (root, exact) => innermost(root, textMatcher(text, exact)),
    isExact: (element) => isWhole(readableText(element)),
  };
}
