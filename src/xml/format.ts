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
  return tagged(node, attributesOf(node), node.childNodes.map(markupOf).join(""));
}

/** An element's markup, an attribute's value or a text. */
export const stringOf = (node: TreeNode): string => node.nodeValue ?? markupOf(node);

/** The texts in a node, each with its whitespace collapsed, joined by spaces. */
export function joinedText(node: TreeNode): string {
  const text = node.nodeValue ?? node.childNodes.map(joinedText).join(" ");
  return text.replace(/\s+/g, " ").trim();
}

/** Markup that is indented by two, with siblings and attributes sorted. */
export function sortedMarkup(node: TreeNode, indent = ""): string {
  if (node.kind !== "element") return indent + markupOf(node).trim();
  const { childNodes } = node;
  const hasOnlyText = childNodes.every(({ kind }) => kind === "text");
  const children = childNodes.map((child) => sortedMarkup(child, hasOnlyText ? "" : `${indent}  `)).sort();
  const content = hasOnlyText ? children.join("") : `\n${children.join("\n")}\n${indent}`;
  return indent + tagged(node, attributesOf(node).sort(), content);
}
