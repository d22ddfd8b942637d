import type { Element, ParentNode } from "domhandler";
import { metadata } from "../dom/metadata.ts";
import { rootOf } from "../dom/nodes.ts";
import { type Text, textMatcher } from "../dom/text.ts";
import { descendants, descendantsWhere } from "../dom/walk.ts";
import { quote } from "../errors/wording.ts";
import { cssTest, selectAll } from "./css.ts";
import type { Kind } from "./kinds.ts";

/** The first stage of a search: it finds candidates, hidden ones too. */
export interface Finder {
  /** How a message names what is sought. */
  readonly describe: () => string;
  /** The matches among the descendants of `root`, in document order. `exact` turns "contains" into "is". */
  readonly find: (root: ParentNode, exact: boolean) => Element[];
  /** Whether a match is an exact one, which wins where one element is wanted. */
  readonly isExact?: (element: Element) => boolean;
  /** Whether a query describes it, and not a step's own text or selector. */
  readonly isQuery?: boolean;
  /** What a CSS finder looks for, so that a miss can be explained. */
  readonly selector?: string;
  /** What a finder by name looks for, so that a miss can be explained. */
  readonly named?: { readonly kind: Kind; readonly text: Text };
}

export function cssFinder(selector: string): Finder {
  // Compiled now, so that a malformed selector fails even where nothing gets searched.
  cssTest(selector);
  return { describe: () => quote(selector), find: (root) => selectAll(root, selector), selector };
}

/** Finds the document's title from any scope, and never the `<title>` of an SVG image. */
export const TITLE_FINDER: Finder = {
  describe: () => quote("title"),
  find: (root) => metadata(rootOf(root), "title").slice(0, 1),
};

/** Finds elements of a kind by a name that they go by, or by one of the attributes `keys` being `text`. */
export function namedFinder(kind: Kind, text: Text, keys: readonly string[] = []): Finder {
  const isKey = typeof text === "string" ? (value: string): boolean => value === text : textMatcher(text, true);
  const hasKey = ({ attribs }: Element): boolean =>
    keys.some((key) => attribs[key] !== undefined && isKey(attribs[key]));
  const matcher = (exact: boolean): ((element: Element) => boolean) => {
    const isName = textMatcher(text, exact);
    return (element) => kind.names(element).some(isName) || (keys.length > 0 && hasKey(element));
  };
  return {
    describe: () => `the ${kind.noun} ${quote(text)}`,
    find: (root, exact) =>
      (kind.isContextual ? descendants(root).filter(kind.includes) : descendantsWhere(root, kind.includes)).filter(
        matcher(exact),
      ),
    isExact: (element) => matcher(true)(element),
    named: { kind, text },
  };
}
