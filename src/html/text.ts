import type { AnyNode } from "domhandler";
import { isElement, isText } from "../dom/nodes.ts";
import { holdsCode } from "../query/text-finder.ts";

function textsIn(node: AnyNode): string[] {
  if (isText(node)) return [node.data.replace(/\s+/g, " ").trim()].filter(Boolean);
  return isElement(node) && !holdsCode(node) ? node.children.flatMap(textsIn) : [];
}

/** The non-blank texts in `node`, each with its whitespace collapsed, joined. */
export const joinedText = (node: AnyNode, separator = " "): string => textsIn(node).join(separator);
