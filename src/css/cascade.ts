// Which declarations apply to an element, and in what order they win.

import type { Element, ParentNode } from "domhandler";
import { isElement, ShadowRoot, shadowRootOf, tokens, treeOf } from "../dom/nodes.ts";
import { flatParent } from "../dom/shadow.ts";
import type { Complex } from "./complex.ts";
import { type Subject, scoping } from "./matching.ts";
import type { Screen } from "./media.ts";
import type { SelectorList } from "./selectors.ts";
import { type Declaration, type Scope, sheetOf } from "./sheet.ts";
import type { Applied, TreeSheets } from "./tree-sheets.ts";

/** The sheets of a page as it is now. */
export interface Styling {
  readonly trees: ReadonlyMap<ParentNode, TreeSheets>;
  readonly screen: Screen;
  readonly isQuirks: boolean;
}

export interface Match {
  readonly declaration: Declaration;
  /** Undefined for the `style` attribute. */
  readonly source: Applied | undefined;
  /** Counts the trees from the element's own inward. */
  readonly context: number;
  readonly layer: number;
  /** Specificity, nearness of the scope, and the place of the sheet. */
  readonly ties: readonly number[];
}

const LARGEST = Number.MAX_SAFE_INTEGER;

/** The winner first. */
function byPrecedence(one: Match, other: Match): number {
  const { isImportant } = one.declaration;
  if (isImportant !== other.declaration.isImportant) return isImportant ? -1 : 1;
  const direction = isImportant ? -1 : 1;
  return (
    direction * (one.context - other.context) ||
    Number(one.source !== undefined) - Number(other.source !== undefined) ||
    direction * (other.layer - one.layer) ||
    (one.ties.map((each, index) => (other.ties[index] as number) - each).find(Boolean) ?? 0) ||
    other.declaration.order - one.declaration.order
  );
}

function inScope<Result>(root: Subject | undefined, act: () => Result): Result {
  const before = scoping.root;
  scoping.root = root;
  try {
    return act();
  } finally {
    scoping.root = before;
  }
}

/** The roots of an `@scope` that hold the subject, the nearest first, each with its distance. */
function rootsOf(scope: Scope, subject: Subject, source: Applied, isQuirks: boolean): [Subject, number][] {
  const path: Subject[] = [];
  for (
    let at: ParentNode | null = subject;
    at && (isElement(at) || at instanceof ShadowRoot);
    at = isElement(at) ? at.parent : null
  )
    path.push(at);
  const matches = (list: SelectorList, node: Subject, root: Subject | undefined): boolean =>
    inScope(root, () => list.selectors.some((each) => each.matches(node, isQuirks)));
  const { start, end, outer } = scope;
  const outerRoots = outer ? rootsOf(outer, subject, source, isQuirks).map(([root]) => root) : [undefined];
  return [...path.entries()]
    .filter(([, root]) =>
      outerRoots.some((around) => (start ? matches(start, root, around) : root === source.owner?.parent)),
    )
    .filter(([distance, root]) => !end || !path.slice(0, distance + 1).some((node) => matches(end, node, root)))
    .map(([distance, root]) => [root, distance]);
}

function keysOf(element: Element): string[] {
  const { id, class: classes } = element.attribs;
  const keys = ["", element.name.toLowerCase()];
  for (const name in element.attribs) keys.push(`[${name.toLowerCase()}`);
  if (id) keys.push(`#${id.toLowerCase()}`);
  if (classes) for (const name of tokens(element, "class")) keys.push(`.${name.toLowerCase()}`);
  return keys;
}

/** A tree whose sheets can style an element, and how. */
interface Reach {
  readonly tree: ParentNode;
  readonly reach: Complex["reach"];
  readonly context: number;
  readonly holder?: Subject;
}

function reachesTo(element: Element): Reach[] {
  const tree = treeOf(element);
  const reaches: Reach[] = [{ tree, reach: "tree", context: 0 }];
  if (tree instanceof ShadowRoot)
    reaches.push({ tree: treeOf(tree.parent), reach: "part", context: -1, holder: tree.parent });
  for (let at = element; at.parent && shadowRootOf(at.parent); ) {
    const slot = flatParent(at);
    if (slot?.name !== "slot") break;
    reaches.push({ tree: treeOf(slot), reach: "slotted", context: reaches.length, holder: slot });
    at = slot;
  }
  const own = shadowRootOf(element);
  return own ? [...reaches, { tree: own, reach: "host", context: reaches.length }] : reaches;
}

/** The declarations of a group of properties that apply to an element, the winner first. */
export function matchesOn(element: Element, group: string, { trees, screen, isQuirks }: Styling): Match[] {
  const { style } = element.attribs;
  const found: Match[] = (style ? sheetOf(style, true).declarationsOf(group) : []).map((declaration) => ({
    declaration,
    source: undefined,
    context: 0,
    layer: LARGEST,
    ties: [],
  }));
  const keys = keysOf(element);
  for (const { tree, reach, context, holder } of reachesTo(element)) {
    const sheets = trees.get(tree);
    const subject = reach === "host" ? (tree as ShadowRoot) : element;
    sheets?.applied.forEach((source, position) => {
      const index = source.sheet.indexOf(group);
      for (const key of keys) {
        for (const candidate of index.get(key) ?? []) {
          const { declaration } = candidate;
          const { selectors, scope, condition, layer } = declaration.place;
          const selector = selectors?.selectors[candidate.position];
          if (selector?.reach !== reach) continue;
          const matches = (): boolean => selector.matches(subject, isQuirks, holder);
          const distance = scope
            ? rootsOf(scope, subject, source, isQuirks).find(([root]) => inScope(root, matches))?.[1]
            : matches()
              ? LARGEST
              : undefined;
          if (distance === undefined || (condition && !condition.holds(screen))) continue;
          found.push({
            declaration,
            source,
            context,
            layer: sheets.rankOf(source.layer + layer),
            ties: [selector.specificity, -distance, position],
          });
        }
      }
    });
  }
  return found.sort(byPrecedence);
}
