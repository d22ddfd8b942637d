import type { ParentNode } from "domhandler";
import { tagOf } from "../dom/describe.ts";
import { frameDocumentOf } from "../dom/frames.ts";
import { isHtml } from "../dom/nodes.ts";
import { ElementError, Miss } from "../errors/errors.ts";
import { findScope } from "../locate/find-one.ts";
import type { Search } from "../locate/search.ts";

/** The searches of the enclosing `within`s, outermost first. */
export type Scope = readonly Search[];

/** The element that a scope names now, or the document if there is no scope. */
export function resolveScope(scope: Scope, document: ParentNode): ParentNode | Miss {
  let root = document;
  for (const search of scope) {
    const found = findScope(search, root);
    if (found instanceof Miss)
      return new Miss(() => new ElementError(`The scope of within() is lost. ${found.explain().message}`));
    const inner = isHtml(found, "iframe") ? frameDocumentOf(found) : found;
    if (!inner)
      return new Miss(() => new ElementError(`The scope of within(), ${tagOf(found)}, has loaded no document.`));
    root = inner;
  }
  return root;
}
