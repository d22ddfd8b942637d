import type { ChildNode } from "domhandler";
import { isElement } from "../../../dom/nodes.ts";
import { MARK } from "../render/markup.ts";
import type { SourceElement, SourceNode } from "../render/source.ts";
import { recall } from "./memory.ts";

/** A source node that shows on the page: components are expanded, and streams' placeholders dropped. */
export type Shown = Exclude<SourceNode, { id: number }>;

/** What identifies an element from patch to patch. The HTTP render has no marks, so a join goes by ids alone. */
export const sourceKey = ({ attribs }: Pick<SourceElement, "attribs">, isJoin: boolean): string | undefined =>
  attribs.id || (isJoin ? undefined : attribs[MARK]);

/** An id that a JS command has changed still goes by the server's. */
export const keyOf = (node: ChildNode): string | undefined =>
  isElement(node) ? sourceKey(recall(node)?.source ?? node, false) : undefined;

function isCompatible(node: ChildNode, source: Shown): boolean {
  if (source.kind !== "element") return node.type === source.kind;
  return isElement(node) && node.name === source.name && keyOf(node) === undefined;
}

/**
 * The old child that each source patches, if any. It pairs them as morphdom does, since which
 * elements survive decides which keep their typed values, their focus and their JS commands' effects.
 */
export function pairChildren(
  old: readonly ChildNode[],
  sources: readonly Shown[],
  isJoin: boolean,
): (ChildNode | undefined)[] {
  let cursor = 0;
  let byKey: Map<string | undefined, ChildNode> | undefined;
  const taken = new Set<ChildNode>();
  const skipWhile = (test: (node: ChildNode) => boolean): void => {
    while (cursor < old.length && test(old[cursor] as ChildNode)) cursor++;
  };

  return sources.map((source) => {
    const key = source.kind === "element" ? sourceKey(source, isJoin) : undefined;
    if (key === undefined) {
      skipWhile((node) => !isCompatible(node, source));
      return old[cursor++];
    }
    skipWhile((node) => !isElement(node) || taken.has(node));
    let match = old[cursor];
    if (!match || keyOf(match) !== key) {
      byKey ??= new Map(old.map((node) => [keyOf(node), node]));
      match = byKey.get(key);
    }
    if (!match || taken.has(match) || !isElement(match) || match.name !== (source as SourceElement).name) {
      // morphdom searches all that is left for a place, and throws away what it passes.
      cursor = old.length;
      return undefined;
    }
    cursor += match === old[cursor + 1] ? 2 : 1;
    taken.add(match);
    return match;
  });
}
