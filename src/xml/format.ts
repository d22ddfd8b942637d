import { collapsed } from "../query/extraction.ts";
import type { TreeNode } from "./tree.ts";

const NAMED: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

const reference = (character: string): string => NAMED[character] ?? `&#${character.charCodeAt(0)};`;

const escaped = (text: string): string => text.replace(/[&<>\r]/g, reference);

const attributeMarkup = ([name, value]: readonly [string, string]): string =>
  ` ${name}="${value.replace(/[&<>"\t\n\r]/g, reference)}"`;

function tagged({ nodeName }: TreeNode, attributes: readonly string[], content: string): string {
  const start = `<${nodeName}${attributes.join("")}`;
  return content ? `${start}>${content}</${nodeName}>` : `${start}/>`;
}

const attributesOf = ({ source }: TreeNode): string[] => source?.written.map(attributeMarkup) ?? [];

function markupOf(node: TreeNode): string {
  if (node.kind !== "element") return escaped(node.nodeValue ?? "");
  let content = "";
  for (const child of node.childNodes) content += markupOf(child);
  return tagged(node, attributesOf(node), content);
}

/** An element's markup, an attribute's value or a text. */
export const stringOf = (node: TreeNode): string => node.nodeValue ?? markupOf(node);

function spacedText({ nodeValue, childNodes }: TreeNode): string {
  let text = nodeValue ?? "";
  for (const child of childNodes) text += ` ${spacedText(child)}`;
  return text;
}

/** The texts in a node, each with its whitespace collapsed, joined by spaces. */
export const joinedText = (node: TreeNode): string => collapsed(spacedText(node));

/** Markup that is indented by two, with siblings and attributes sorted. */
export function sortedMarkup(node: TreeNode, indent = ""): string {
  if (node.kind !== "element") return indent + markupOf(node).trim();
  const hasOnlyText = node.childNodes.every(({ kind }) => kind === "text");
  const children: string[] = [];
  for (const child of node.childNodes) children.push(sortedMarkup(child, hasOnlyText ? "" : `${indent}  `));
  // Concatenation, unlike join(), does not copy all that is below once more at each level.
  const content = hasOnlyText
    ? children.join("")
    : `${children.sort().reduce((all, each) => `${all}\n${each}`, "")}\n${indent}`;
  return indent + tagged(node, attributesOf(node).sort(), content);
}
