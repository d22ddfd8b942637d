import type { AnyNode } from "domhandler";
import { isElement, isText } from "../dom/nodes.ts";
import { collapsed } from "../query/extraction.ts";
import { holdsCode } from "../query/text-finder.ts";

function textsIn(node: AnyNode, texts: string[] = []): string[] {
  if (isText(node)) texts.push(collapsed(node.data));
  else if (isElement(node) && !holdsCode(node)) for (const child of node.children) textsIn(child, texts);
  return texts;
}

/** The non-blank texts in `node`, each with its whitespace collapsed, joined. */
export const joinedText = (node: AnyNode, separator = " "): string => textsIn(node).filter(Boolean).join(separator);
