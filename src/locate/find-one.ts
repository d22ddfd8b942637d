import type { Element, ParentNode } from "domhandler";
import { hasNoSize } from "../dom/display.ts";
import { inertCause, isVisible } from "../dom/visibility.ts";
import { ElementError, Miss } from "../errors/errors.ts";
import { isDisabled } from "../forms/controls.ts";
import { explainCount, explainNone, explainSeveral, explainUnusable, obstacleTo } from "./explain.ts";
import { loosened } from "./loose-labels.ts";
import {
  hasExplicitCount,
  type Matches,
  match,
  meetsCount,
  picked,
  preferring,
  preferringExact,
  type Search,
} from "./search.ts";

/** Says what else a step cannot accept about an element, to follow its name: "is read-only". */
export type Objection = (element: Element) => string | undefined;

const miss = (explain: () => string): Miss => new Miss(() => new ElementError(explain()));

function theOne(matches: Matches, narrow: (elements: readonly Element[]) => readonly Element[]): Element | Miss {
  const { search, elements, isParent } = matches;
  if (!isParent && elements.length === 0) return miss(() => explainNone(matches));
  const isCounted = isParent || hasExplicitCount(search) || search.at !== undefined;
  if (isCounted && !meetsCount(matches)) return miss(() => explainCount(matches));
  const left = narrow(picked(matches));
  return left.length === 1 ? (left[0] as Element) : miss(() => explainSeveral(matches, left));
}

/** What a step asks of its element, beyond that a person could use it. */
export interface Demands {
  readonly objection?: Objection | undefined;
  /** What a click on the element would do, if that is known. Matches that would all do the same are one. */
  readonly effectOf?: ((element: Element) => string | undefined) | undefined;
}

function matchToActOn(search: Search, scope: ParentNode): Matches {
  const matches = match(search, scope, true);
  if (matches.elements.length > 0 || matches.isParent) return matches;
  const looser = loosened(search, (each) => match({ ...each, visible: "any" }, scope).elements.length > 0);
  return looser === search ? matches : match(looser, scope, true);
}

function asOneIfAlike(elements: readonly Element[], effectOf: Demands["effectOf"]): readonly Element[] {
  const effect = elements.length > 1 ? effectOf?.(elements[0] as Element) : undefined;
  return effect !== undefined && elements.every((each) => effectOf?.(each) === effect)
    ? elements.slice(0, 1)
    : elements;
}

/** The one element that a person could use and that the step has no objection to. */
export function findUsable(search: Search, scope: ParentNode, { objection, effectOf }: Demands = {}): Element | Miss {
  const matches = matchToActOn(search, scope);
  const element = theOne(matches, (elements) => {
    const inFront = preferring(elements, (candidate) => !inertCause(candidate));
    // Exactness comes first: a disabled "Save" must not send the click to "Save draft".
    const sized = preferring(preferringExact(matches.search, inFront), (candidate) => !hasNoSize(candidate));
    return asOneIfAlike(
      preferring(sized, (candidate) => !isDisabled(candidate)),
      effectOf,
    );
  });
  if (element instanceof Miss) return element;
  const problem = obstacleTo(element) ?? objection?.(element);
  return problem === undefined ? element : miss(() => explainUnusable(matches, element, problem));
}

/** The one element that a scope names. It may be hidden, but a hidden twin gives way to a visible match. */
export function findScope(search: Search, scope: ParentNode): Element | Miss {
  return theOne(match(search, scope), (elements) => preferringExact(search, preferring(elements, isVisible)));
}
