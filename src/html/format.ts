import type { AnyNode, Element } from "domhandler";
import { createElement } from "../dom/create.ts";
import { contentOf, isElement, isText } from "../dom/nodes.ts";
import { innerHtml, outerHtml } from "../dom/serialize.ts";
import { stripAndCollapse } from "../dom/text.ts";
import { closest, parentElement } from "../dom/walk.ts";
import { isLayout } from "../query/extraction.ts";
import { holdsCode } from "../query/text-finder.ts";
import { copyOf } from "./copy.ts";

const keepsWhitespace = (element: Element): boolean =>
  element.name === "pre" || element.name === "textarea" || holdsCode(element);

const isSignificant = (node: AnyNode): boolean =>
  !isText(node) || !isLayout(node.data) || closest(parentElement(node), keepsWhitespace) !== undefined;

/** Markup with uniform quoting and no blank text between tags. */
export const normalized = (nodes: readonly AnyNode[]): string => innerHtml(copyOf(nodes, isSignificant));

/** The start and end tag of an element. A void element has no end tag. */
function tagsOf({ name, attribs, namespace }: Element): [start: string, end: string] {
  const [empty, end] = [outerHtml(createElement(name, attribs, namespace)), `</${name}>`];
  return empty.endsWith(end) ? [empty.slice(0, -end.length), end] : [empty, ""];
}

function addLines(nodes: readonly AnyNode[], indent: string, lines: string[]): string[] {
  for (const node of nodes) {
    if (isText(node)) lines.push(indent + stripAndCollapse(outerHtml(node)));
    else if (!isElement(node) || keepsWhitespace(node)) lines.push(indent + outerHtml(node));
    else {
      const [start, end] = tagsOf(node);
      const children = contentOf(node).children.filter(isSignificant);
      lines.push(indent + start + (children.length > 0 ? "" : end));
      if (children.length > 0) addLines(children, `${indent}  `, lines).push(indent + end);
    }
  }
  return lines;
}

/** As `normalized`, with each tag and text on an indented line of its own. */
export const indented = (nodes: readonly AnyNode[]): string => addLines(nodes.filter(isSignificant), "", []).join("\n");
