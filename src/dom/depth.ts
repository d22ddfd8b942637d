import type { AnyNode, ParentNode } from "domhandler";
import { contentOf, HtmlDocument, isElement } from "./nodes.ts";

/** Markup is nested more deeply than the limit. */
export class NestingError extends RangeError {
  constructor(maxDepth: number, reason = `its elements are nested more than ${maxDepth} levels deep (limits.depth)`) {
    super(reason);
  }
}

/** How many more elements than tags the parser may make. */
const SPARE_ELEMENTS = 100_000;
/** Misnested markup makes a tree deeper than the parser's stack ever was, but not by this factor. */
const DEEPENING = 8;

function countTags(markup: string): number {
  let count = 0;
  for (let at = markup.indexOf("<"); at >= 0; at = markup.indexOf("<", at + 1)) count++;
  return count;
}

const needsMoreThan = (node: AnyNode, levels: number): boolean =>
  isElement(node) && (levels <= 0 || isDeeperThan(node, levels - 1));

function isDeeperThan(root: ParentNode, levels: number): boolean {
  const { children } = contentOf(root);
  for (const child of children) if (needsMoreThan(child, levels)) return true;
  return false;
}

/** Swaps and patches that are each within the limit may add up past it. */
export function checkRoomFor(node: AnyNode, parent: ParentNode): void {
  if (!isElement(node)) return;
  let [root, depth] = [parent, 0];
  for (; root.parent; root = root.parent) if (isElement(root)) depth++;
  const maxDepth = root instanceof HtmlDocument ? root.maxDepth : Infinity;
  if (maxDepth < Infinity && needsMoreThan(node, maxDepth - depth))
    throw new NestingError(
      maxDepth,
      `it would nest the page's elements more than ${maxDepth} levels deep (limits.depth)`,
    );
}

interface DepthGuard {
  /** For the tree adapter. They stop the parser early, since its work grows with the square of the depth. */
  readonly hooks: { onItemPush(): void; onItemPop(): void };
  /** Another parse begins, of a part of the same markup. */
  restart(): void;
  check(finished: ParentNode): void;
}

/** Keeps one parse of `markup` within `maxDepth`. */
export function depthGuard(markup: string, maxDepth: number): DepthGuard {
  let depth = 0;
  let peak = 0;
  let elements = 0;
  let tags: number | undefined;
  function onItemPush(): void {
    if (++depth > peak) peak = depth;
    if (depth > maxDepth) throw new NestingError(maxDepth);
    if (++elements <= SPARE_ELEMENTS) return;
    tags ??= countTags(markup);
    if (elements > SPARE_ELEMENTS + tags)
      throw new NestingError(maxDepth, "its unclosed formatting elements, such as <b>, are reopened without end");
  }
  return {
    hooks: { onItemPush, onItemPop: () => void depth-- },
    restart() {
      depth = 0;
    },
    check(finished) {
      if (peak * DEEPENING > maxDepth && isDeeperThan(finished, maxDepth)) throw new NestingError(maxDepth);
    },
  };
}
