// HTML now allows any markup in a <select>. parse5 still drops all but options and groups there, so such content is
// parsed once more on its own and put in.
import type { Element, ParentNode } from "domhandler";
import type { Token, TreeAdapter } from "parse5";
import { insert } from "./mutate.ts";
import { isHtml } from "./nodes.ts";
import type { TreeTypes } from "./tree-adapter.ts";
import { descendants, parentElement } from "./walk.ts";

const SELECT_START = /<select[\s/>]/gi;
const NEXT_OTHER_TAG = /<(?!(?:option|optgroup|hr)[\s/>])[a-z]|<\/select/gi;

/** Whether some select seems to hold other elements than options and groups. */
export function hasRichSelect(markup: string): boolean {
  SELECT_START.lastIndex = 0;
  while (SELECT_START.test(markup)) {
    NEXT_OTHER_TAG.lastIndex = SELECT_START.lastIndex;
    if (NEXT_OTHER_TAG.exec(markup)?.[0].length === 2) return true;
    if (NEXT_OTHER_TAG.lastIndex === 0) break;
    SELECT_START.lastIndex = NEXT_OTHER_TAG.lastIndex;
  }
  return false;
}

const isOptionOrGroup = (element: Element): boolean => isHtml(element, "option") || isHtml(element, "optgroup");

/** In a select, an `<hr>` or `<optgroup>` ends the open option and group. Parsed elsewhere, it has gone inside them. */
function endGroups(content: ParentNode): void {
  for (const element of descendants(content)) {
    if (!isHtml(element, "hr") && !isHtml(element, "optgroup")) continue;
    for (let open = parentElement(element); open?.parent && isOptionOrGroup(open); open = parentElement(element)) {
      const { parent, next, children } = open;
      for (const node of children.slice(children.indexOf(element))) insert(parent, node, next);
    }
  }
}

interface SelectFinder {
  /** For the tree adapter of a parse with source locations. */
  readonly hooks: Partial<TreeAdapter<TreeTypes>>;
  /** Gives each select that has an end tag its whole content. */
  refill(parseContent: (content: string) => ParentNode): void;
}

export function selectFinder(markup: string): SelectFinder {
  const locations = new Map<Element, Token.ElementLocation>();
  return {
    hooks: {
      setNodeSourceCodeLocation(node, location) {
        if (location && isHtml(node as Element, "select")) locations.set(node as Element, location);
      },
      getNodeSourceCodeLocation: (node) => locations.get(node as Element),
      updateNodeSourceCodeLocation: (node, end) => void Object.assign(locations.get(node as Element) ?? {}, end),
    },
    refill(parseContent) {
      for (const [select, { startTag, endTag }] of locations) {
        if (!startTag || !endTag) continue;
        const content = parseContent(markup.slice(startTag.endOffset, endTag.startOffset));
        endGroups(content);
        select.children = content.children;
        for (const child of select.children) child.parent = select;
      }
    },
  };
}
