import type { ChildNode } from "domhandler";
import { isElement } from "../../dom/nodes.ts";

/** What a morph needs to know about the nodes that it is to make. */
export interface Pairing<Wanted> {
  /** What identifies an old element, such as its id. */
  keyOf(node: ChildNode): string | undefined;
  wantedKeyOf(wanted: Wanted): string | undefined;
  /** Whether the node is of the wanted type and, if it is an element, of the wanted name. */
  fits(node: ChildNode, wanted: Wanted): boolean;
}

/**
 * The old child that becomes each wanted one, if any. It pairs them as morphdom does, since which elements
 * survive decides which keep their typed values, their focus and what scripts did to them.
 */
export function pairChildren<Wanted>(
  old: readonly ChildNode[],
  wanted: readonly Wanted[],
  { keyOf, wantedKeyOf, fits }: Pairing<Wanted>,
): (ChildNode | undefined)[] {
  let cursor = 0;
  let byKey: Map<string | undefined, ChildNode> | undefined;
  const taken = new Set<ChildNode>();
  const skipWhile = (test: (node: ChildNode) => boolean): void => {
    while (cursor < old.length && test(old[cursor] as ChildNode)) cursor++;
  };

  return wanted.map((each) => {
    const key = wantedKeyOf(each);
    if (key === undefined) {
      skipWhile((node) => !fits(node, each) || keyOf(node) !== undefined);
      return old[cursor++];
    }
    skipWhile((node) => !isElement(node) || taken.has(node));
    let match = old[cursor];
    if (!match || keyOf(match) !== key) {
      byKey ??= new Map(old.map((node) => [keyOf(node), node]));
      match = byKey.get(key);
    }
    if (!match || taken.has(match) || !fits(match, each)) {
      // morphdom searches all that is left for a place, and throws away what it passes.
      cursor = old.length;
      return undefined;
    }
    cursor += match === old[cursor + 1] ? 2 : 1;
    taken.add(match);
    return match;
  });
}
