// Each of htmx's attributes may also be written with `data-` in front.

import type { Element, ParentNode } from "domhandler";
import { descendants } from "../../dom/walk.ts";
import { memoized } from "../../support/objects.ts";

const dataNames = new Map<string, string>();
const withPrefix = (name: string): string => `data-${name}`;

/** An attribute's other spelling. A request looks up hundreds, and a new string is a slow key. */
export const dataName = (name: string): string => memoized(dataNames, name, withPrefix);

/** The name under which an element has an attribute: plain, or with `data-` in front. */
export const spelling = ({ attribs }: Element, name: string): string | undefined =>
  attribs[name] !== undefined ? name : attribs[dataName(name)] !== undefined ? dataName(name) : undefined;

/** The value of an attribute, in either spelling. */
export const attribute = ({ attribs }: Element, name: string): string | undefined =>
  attribs[name] ?? attribs[dataName(name)];

export const having = (root: ParentNode, name: string): Element[] =>
  descendants(root).filter((element) => spelling(element, name));
