import type { ChildNode, Element } from "domhandler";
import { documentOf, isElement } from "../../../dom/nodes.ts";
import { childElements } from "../../../dom/walk.ts";
import { memoized } from "../../../support/objects.ts";
import type { StreamChange } from "../render/tree.ts";
import { memoryOf, recall } from "./memory.ts";
import type { Patch } from "./patch.ts";

/** Each container's rows by id, so that an insert costs the same however many there are. */
const rowIndexes = new WeakMap<Element, Map<string, Element>>();

const isRow = (node: ChildNode): boolean => isElement(node) && recall(node)?.streamed === true;

/** The child that a new row goes before. In a new container, appended rows stand where the template has them. */
function placeOf({ children }: Element, at: number, fixedAfter: number | undefined): ChildNode | undefined {
  if (at >= 0) return children[at];
  if (fixedAfter !== undefined) return children[children.length - fixedAfter];
  const last = children.at(-1);
  return last && !isRow(last) ? children.find((child) => !isRow(child)) : undefined;
}

/** A limit keeps the first rows, or the last if it is negative. */
function beyondLimit(container: Element, limit: number | undefined): Element[] {
  if (limit === undefined || container.children.length <= Math.abs(limit)) return [];
  const children = childElements(container);
  return limit < 0 ? children.slice(0, limit) : children.slice(limit);
}

/** Gives false, and does nothing, if the stream has no container on the page. */
export function applyStream(patch: Patch, { streamId, rows, inserts, deletes, reset }: StreamChange): boolean {
  const container = patch.viewState.streamContainers.get(streamId);
  if (!container || !documentOf(container)) return false;
  const index = memoized(rowIndexes, container, () => new Map<string, Element>());
  const rowWithId = (id: string): Element | undefined =>
    index.get(id)?.parent === container ? index.get(id) : undefined;
  const drop = (row: Element | undefined): void => {
    if (!row) return;
    index.delete(row.attribs.id ?? "");
    patch.discard(row);
  };

  // From the end, where taking a child out moves no others.
  if (reset) childElements(container).filter(isRow).reverse().forEach(drop);
  for (const id of deletes) drop(rowWithId(id));

  for (const source of patch.viewState.rendering.rowsSource(rows, container).children) {
    const shown =
      source.kind === "component" ? patch.viewState.rendering.componentSource(source.id, container) : source;
    if (shown.kind !== "element") continue;
    const id = shown.attribs.id ?? "";
    const { at = -1, limit, updateOnly } = inserts.get(id) ?? {};
    const existing = rowWithId(id);
    if (!existing && updateOnly && !patch.hasSpare(id)) continue;
    const row = existing
      ? patch.replace(existing, shown, true)
      : patch.add(container, shown, placeOf(container, at, patch.fixedAfter.get(streamId)));
    memoryOf(row).streamed = true;
    if (id) index.set(id, row);
    if (!existing) beyondLimit(container, limit).forEach(drop);
  }
  return true;
}
