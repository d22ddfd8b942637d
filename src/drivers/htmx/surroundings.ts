// htmx looks for dozens of attributes on an element and its ancestors, and most are on none of them.

import type { Element } from "domhandler";
import { derived } from "../../dom/nodes.ts";
import { closest, withAncestors } from "../../dom/walk.ts";
import { htmxName, usesHtmx } from "../../scripts/libraries.ts";
import { memoized } from "../../support/objects.ts";

export interface Surroundings {
  /** Those of an element and its ancestors that have any of htmx's attributes, nearest first. */
  readonly carriers: readonly Element[];
  /** The plain names of those attributes. */
  readonly names: ReadonlySet<string>;
}

function namesOn(elements: readonly Element[]): ReadonlySet<string> {
  const names = new Set<string>();
  for (const { attribs } of elements) for (const name in attribs) names.add(htmxName(name));
  return names;
}

const known = (): Map<Element, Surroundings> => new Map();

function find(element: Element): Surroundings {
  const nearest = closest(element, usesHtmx);
  if (nearest && nearest !== element) return surroundingsOf(nearest);
  const carriers = nearest ? withAncestors(element).filter(usesHtmx) : [];
  return { carriers, names: namesOn(carriers) };
}

export const surroundingsOf = (element: Element): Surroundings => memoized(derived(element, known), element, find);

/** The plain names of all of htmx's attributes that `elements`, which are in and below `root`, can have or inherit. */
export const namesInReach = (root: Element, elements: readonly Element[]): ReadonlySet<string> =>
  namesOn(withAncestors(root).concat(elements));
