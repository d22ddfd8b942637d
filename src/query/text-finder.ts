import type { Element, ParentNode } from "domhandler";
import { isElement } from "../dom/nodes.ts";
import { flatChildren, undrawnChildren } from "../dom/shadow.ts";
import type { Text } from "../dom/text.ts";
import { textTest } from "../dom/text-search.ts";
import { isVisible } from "../dom/visibility.ts";
import type { Test } from "../dom/walk.ts";
import { descendants } from "../dom/walk.ts";
import type { Finder } from "../locate/finders.ts";

/** Elements that hold code. With scripting on, a `<noscript>` holds unparsed markup. */
export const holdsCode = ({ name }: Element): boolean => name === "script" || name === "style" || name === "noscript";

/** What can be seen is read as it is seen, so that hidden text never makes a visible element match. */
function readableTextTest(text: Text, exact: boolean): Test {
  const [seen, whole] = [textTest(text, exact, true), textTest(text, exact, false)];
  return (element) => (isVisible(element) ? seen : whole)(element);
}

function innermost(root: ParentNode, matches: Test): Element[] {
  const found = new Set<Element>();
  let visibleCount = 0;
  function search(parent: ParentNode): void {
    for (const element of [...flatChildren(parent), ...undrawnChildren(parent)]) {
      if (!isElement(element) || holdsCode(element)) continue;
      // Outer elements are tested first, which lets the test read each text once.
      const isMatch = matches(element);
      const [before, visibleBefore] = [found.size, visibleCount];
      search(element);
      // A hidden match inside does not account for the text that a visible element shows.
      if (!isMatch || (isVisible(element) ? visibleCount > visibleBefore : found.size > before)) continue;
      found.add(element);
      if (isVisible(element)) visibleCount++;
    }
  }
  search(root);
  return descendants(root).filter((element) => found.has(element));
}

/** Finds the innermost elements whose text contains `text`. */
export function textFinder(text: Text): Omit<Finder, "describe"> {
  return {
    find: (root, exact) => innermost(root, readableTextTest(text, exact)),
    isExact: (element) => readableTextTest(text, true)(element),
  };
}
