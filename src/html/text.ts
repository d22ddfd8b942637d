import type { AnyNode } from "domhandler";
import { stateOf } from "../dom/field-state.ts";
import { isElement, isHtml, isText } from "../dom/nodes.ts";
import type { Substitute } from "../dom/read-text.ts";
import { flatChildren, undrawnChildren } from "../dom/shadow.ts";
import { collapsed } from "../query/extraction.ts";
import { holdsCode } from "../query/text-finder.ts";

function textsIn(node: AnyNode, standIn: Substitute | undefined, texts: string[] = []): string[] {
  if (isText(node)) texts.push(node.data);
  if (!isElement(node) || holdsCode(node)) return texts;
  const own = standIn?.(node) ?? (isHtml(node, "textarea") ? stateOf(node)?.value : undefined);
  if (own !== undefined) texts.push(own);
  // Text that only comments part is one text, as React's `$<!-- -->5` is.
  let isInText = false;
  for (const child of own === undefined ? [...flatChildren(node), ...undrawnChildren(node)] : []) {
    if (isText(child) && isInText) texts.push(texts.pop() + child.data);
    else textsIn(child, standIn, texts);
    if (isText(child) || isElement(child)) isInText = isText(child);
  }
  return texts;
}

/** The non-blank texts in `node`, each with its whitespace collapsed, joined. */
export const joinedText = (node: AnyNode, separator = " ", standIn?: Substitute): string =>
  textsIn(node, standIn).map(collapsed).filter(Boolean).join(separator);
