import type { Element } from "domhandler";
import { treeChanged } from "../../../dom/mutate.ts";
import { documentOf } from "../../../dom/nodes.ts";
import { descendants, parentElement } from "../../../dom/walk.ts";
import type { JsonObject } from "../json.ts";
import { COMPONENT } from "../render/markup.ts";
import { Patch, type Scene } from "./patch.ts";
import { applyPortals } from "./portals.ts";
import { applyStream } from "./streams.ts";

/** What a diff did to the page. */
export interface Patched {
  /** New elements that are on the page, outer ones first. */
  readonly added: readonly Element[];
  /** The tops of what has left it. */
  readonly removed: readonly Element[];
  /** The view's components that have left it. */
  readonly goneCids: readonly number[];
  /** A form that asks to be submitted over HTTP. */
  readonly triggered: Element | undefined;
}

function takeGoneCids({ components }: Scene, removed: readonly Element[]): number[] {
  const gone: number[] = [];
  for (const element of components.size > 0 ? removed.flatMap((top) => [top, ...descendants(top)]) : []) {
    const cid = Number(element.attribs[COMPONENT]);
    if (components.get(cid) === element && components.delete(cid)) gone.push(cid);
  }
  return gone;
}

/** Merges a diff into a view's render and patches `container`, the view's element, to match. */
export function applyDiff(scene: Scene, container: Element, diff: JsonObject, isJoin: boolean): Patched | undefined {
  const { document, rendering, components } = scene;
  const changes = rendering.merge(diff);
  if (!changes.view && changes.cids.length === 0) return undefined;

  const patch = new Patch(scene, changes.rerendered, isJoin);
  try {
    if (changes.view) patch.children(container, rendering.viewSource(container), true);
    // The markup around a component does not change with it, so the patch above has passed it by.
    for (const cid of changes.cids) {
      const element = components.get(cid);
      const parent = element && documentOf(element) && parentElement(element);
      if (parent && element.attribs[COMPONENT] === String(cid))
        patch.replace(element, rendering.componentSource(cid, parent), true);
    }
    patch.fillNew();
    // A stream's container may itself be in a row or a portal of this diff.
    for (let waiting = changes.streams, before = -1; waiting.length !== before; ) {
      treeChanged(document);
      applyPortals(patch);
      before = waiting.length;
      waiting = waiting.filter((change) => !applyStream(patch, change));
    }
  } finally {
    treeChanged(document);
  }
  const isOnPage = (element: Element): boolean => documentOf(element) === document;
  const removed = patch.discarded.filter((element) => !element.parent);
  return {
    added: patch.added.filter(isOnPage),
    removed,
    goneCids: takeGoneCids(scene, removed),
    triggered: patch.triggered,
  };
}
