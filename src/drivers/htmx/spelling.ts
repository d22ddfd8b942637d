// Each of htmx's attributes may also be written with `data-` in front.

import type { Element, ParentNode } from "domhandler";
import { descendants } from "../../dom/walk.ts";
import { remembering } from "../../support/objects.ts";

/** An attribute's other spelling. A request looks up hundreds, and a new string is a slow key. */
export const dataName = remembering((name) => `data-${name}`);

/** The name under which an element has an attribute: plain, or with `data-` in front. */
export const spelling = ({ attribs }: Element, name: string): string | undefined =>
  attribs[name] !== undefined ? name : attribs[dataName(name)] !== undefined ? dataName(name) : undefined;

/** The value of an attribute, in either spelling. */
export const attribute = ({ attribs }: Element, name: string): string | undefined =>
  attribs[name] ?? attribs[dataName(name)];

export function having(root: ParentNode, name: string): Element[] {
  const other = dataName(name);
  return descendants(root).filter(({ attribs }) => attribs[name] !== undefined || attribs[other] !== undefined);
}
