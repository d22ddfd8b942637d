import type { Element, ParentNode } from "domhandler";
import { hasNoSize } from "../dom/display.ts";
import { inertCause, isVisible } from "../dom/visibility.ts";
import { ElementError, Miss } from "../errors/errors.ts";
import { isDisabled } from "../forms/controls.ts";
import type { Spell } from "./calls.ts";
import { explainCount, explainNone, explainSeveral, explainUnusable, obstacleTo } from "./explain.ts";
import { looserSearches } from "./loose-labels.ts";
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

const miss = (explain: () => string, elements?: readonly Element[]): Miss =>
  new Miss(() => new ElementError(explain()), elements);

function theOne(
  matches: Matches,
  narrow: (elements: readonly Element[]) => readonly Element[],
  spell?: Spell,
): Element | Miss {
  const { search, elements, isParent } = matches;
  if (!isParent && elements.length === 0) return miss(() => explainNone(matches, spell));
  const isCounted = isParent || hasExplicitCount(search) || search.at !== undefined;
  if (isCounted && !meetsCount(matches)) return miss(() => explainCount(matches), elements);
  const left = narrow(picked(matches));
  return left.length === 1 ? (left[0] as Element) : miss(() => explainSeveral(matches, left, spell), left);
}

/** What a step asks of its element, beyond that a person could use it. */
export interface Demands {
  readonly objection?: Objection | undefined;
  /** Whether several matches would all do the same, and so are one. */
  readonly areOne?: ((elements: readonly Element[]) => boolean) | undefined;
  /** Lets a miss print the call that would work. */
  readonly spell?: Spell | undefined;
}

/** The first of the search and its looser kin to find something usable, or else to find anything that could be named. */
function matchToActOn(search: Search, scope: ParentNode): Matches {
  const matches = match(search, scope, true);
  if (matches.elements.length > 0 || matches.isParent) return matches;
  const all = [matches, ...looserSearches(search).map((looser) => match(looser, scope, true))];
  return all.find(({ elements }) => elements.length > 0) ?? all.find(({ emptied }) => emptied) ?? matches;
}

/** The one element that a person could use and that the step has no objection to. */
export function findUsable(
  search: Search,
  scope: ParentNode,
  { objection, areOne, spell }: Demands = {},
): Element | Miss {
  const matches = matchToActOn(search, scope);
  const element = theOne(
    matches,
    (elements) => {
      const inFront = preferring(elements, (candidate) => !inertCause(candidate));
      // Exactness comes first: a disabled "Save" must not send the click to "Save draft".
      const sized = preferring(preferringExact(matches.search, inFront), (candidate) => !hasNoSize(candidate));
      const enabled = preferring(sized, (candidate) => !isDisabled(candidate));
      return enabled.length > 1 && areOne?.(enabled) ? enabled.slice(0, 1) : enabled;
    },
    spell,
  );
  if (element instanceof Miss) return element;
  const problem = obstacleTo(element) ?? objection?.(element);
  return problem === undefined ? element : miss(() => explainUnusable(matches, element, problem), [element]);
}

/** The one element that a scope names. It may be hidden, but a hidden twin gives way to a visible match. */
export function findScope(search: Search, scope: ParentNode, spell?: Spell): Element | Miss {
  return theOne(match(search, scope), (elements) => preferringExact(search, preferring(elements, isVisible)), spell);
}
