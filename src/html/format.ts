import type { AnyNode, Element } from "domhandler";
import { isElement, isText } from "../dom/nodes.ts";
import { innerHtml, outerHtml } from "../dom/serialize.ts";
import { createElement } from "../dom/tree-adapter.ts";
import { closest, parentElement } from "../dom/walk.ts";
import { isLayout } from "../query/extraction.ts";
import { holdsCode } from "../query/text-finder.ts";
import { contentOf, copyOf } from "./copy.ts";

const keepsWhitespace = (element: Element): boolean =>
  element.name === "pre" || element.name === "textarea" || holdsCode(element);

const isSignificant = (node: AnyNode): boolean =>
  !isText(node) || !isLayout(node.data) || closest(parentElement(node), keepsWhitespace) !== undefined;

/** Markup with uniform quoting and no blank text between tags. */
export const normalized = (nodes: readonly AnyNode[]): string => innerHtml(copyOf(nodes, isSignificant));

function linesOf(node: AnyNode, indent: string): string[] {
  if (isText(node))
    return [
      indent +
        outerHtml(node)
          .replace(/[\t\n\f\r ]+/g, " ")
          .trim(),
    ];
  const children = isElement(node) ? contentOf(node).children.filter(isSignificant) : [];
  if (!isElement(node) || keepsWhitespace(node)) return [indent + outerHtml(node)];
  const empty = outerHtml(createElement(node.name, node.attribs, node.namespace));
  if (children.length === 0) return [indent + empty];
  const end = `</${node.name}>`;
  const start = empty.endsWith(end) ? empty.slice(0, -end.length) : empty;
  return [indent + start, ...children.flatMap((child) => linesOf(child, `${indent}  `)), indent + end];
}

/** As `normalized`, with each tag and text on an indented line of its own. */
export const indented = (nodes: readonly AnyNode[]): string =>
  nodes
    .filter(isSignificant)
    .flatMap((node) => linesOf(node, ""))
    .join("\n");
