// How scripts find things on the page.

import type { Element, ParentNode } from "domhandler";
import { type HtmlDocument, rootOf } from "../../dom/nodes.ts";
import { allWithId, childElements, firstChild, type Test } from "../../dom/walk.ts";
import { ElementError, messageOf } from "../../errors/errors.ts";
import { quote } from "../../errors/wording.ts";
import { cssTest, selectAll } from "../../locate/css.ts";
import { type Page, resolveUrl } from "../../tab/page.ts";

export const partOf = (document: ParentNode, name: "head" | "body"): Element =>
  firstChild(childElements(document)[0] as Element, name) ?? (childElements(document)[0] as Element);

export function urlOf(page: Page, address: string): URL {
  const url = resolveUrl(page, address);
  if (!url) throw new ElementError(`The page asks for ${quote(address)}, which is not a valid URL.`);
  return url;
}

/** As `getElementById`. */
export const withId = (root: ParentNode, id: string | undefined): Element | undefined =>
  id ? allWithId(root, id)[0] : undefined;

/** A selector that the page gives is the page's fault, and not the test's. */
function ofThePage<Result>(use: () => Result): Result {
  try {
    return use();
  } catch (error) {
    throw new ElementError(`The page has a selector that a browser would refuse: ${messageOf(error)}`);
  }
}

export function queryAll(root: ParentNode, selector: string): Element[] {
  const id = /^#([a-z_][\w-]*)$/i.exec(selector)?.[1];
  return id ? allWithId(root, id) : ofThePage(() => selectAll(root, selector));
}

export const matching = (selector: string): Test => ofThePage(() => cssTest(selector));

export const isOnPage = (node: ParentNode, document: HtmlDocument): boolean => rootOf(node) === document;
