// Whether a script decides what an element holds, or whether it shows.

import type { Element, ParentNode } from "domhandler";
import { HTML_NAMESPACE, isElement } from "../dom/nodes.ts";
import { flatParent } from "../dom/shadow.ts";
import type { Text } from "../dom/text.ts";
import { textTest } from "../dom/text-search.ts";
import { childElements, descendants, withDescendants } from "../dom/walk.ts";
import { match } from "../locate/search.ts";
import type { Page } from "../tab/page.ts";
import type { Subject } from "../tab/tab.ts";
import { CUSTOM_ELEMENT, type Marking, markingsOf, type Say } from "./marks.ts";
import { unrunScripts } from "./page-scripts.ts";

const ANY: readonly Say[] = ["visibility", "state", "content"];

function governorsOn(element: Element, says: readonly Say[]): Marking[] {
  const isCustom = element.namespace === HTML_NAMESPACE && CUSTOM_ELEMENT.name.test(element.name);
  return [...markingsOf(element), ...(isCustom ? [{ element, attribute: "", mark: CUSTOM_ELEMENT }] : [])].filter(
    ({ mark }) => mark.governs && says.includes(mark.governs),
  );
}

function withAllAround(elements: readonly Element[]): Element[] {
  const all = new Set<Element>();
  for (const element of elements)
    for (let at: Element | undefined = element; at && !all.has(at); at = flatParent(at)) all.add(at);
  return [...all];
}

/** The marks of the scripts that have such a say in these elements, or in one around them. */
export function governorsOf(page: Page, elements: readonly Element[], says = ANY): Marking[] {
  return unrunScripts(page).length > 0 ? withAllAround(elements).flatMap((element) => governorsOn(element, says)) : [];
}

/** The innermost elements that hold the text, hidden or not, with all that is in them. */
function holdersOf(text: Text, roots: readonly ParentNode[]): Element[] {
  const all = new Set(roots.flatMap((root) => (isElement(root) ? withDescendants(root) : descendants(root))));
  const holders = new Set([...all].filter(textTest(text, false, false)));
  return [...holders]
    .filter((each) => !childElements(each).some((child) => holders.has(child)))
    .flatMap(withDescendants);
}

/** The marks of the scripts that may change an assertion's verdict, the likeliest first. */
export function governorsOfSubject(page: Page, { root, search, text = search?.text, isOpen }: Subject): Marking[] {
  if (unrunScripts(page).length === 0) return [];
  const candidates =
    search && match({ ...search, visible: "any", text: undefined, selected: "any", filters: undefined }, root).elements;
  const seen = text === undefined ? (candidates ?? []) : holdersOf(text, candidates ?? [root]);
  const found = governorsOf(page, isElement(root) ? [...seen, root] : seen);
  if (!isOpen) return found;
  // A class or an attribute that a script sets can make an element match, but brings no text.
  const says: readonly Say[] = search ? ["state", "content"] : ["content"];
  return [...found, ...descendants(root).flatMap((element) => governorsOn(element, says))];
}
