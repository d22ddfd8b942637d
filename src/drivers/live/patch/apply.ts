import type { Element } from "domhandler";
import { documentOf } from "../../../dom/nodes.ts";
import { parentElement, withDescendants } from "../../../dom/walk.ts";
import type { JsonObject } from "../json.ts";
import { Patch } from "./patch.ts";
import { applyPortals } from "./portals.ts";
import { applyStream } from "./streams.ts";
import { cidOf, componentElement, type ViewState } from "./view-state.ts";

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

function takeGoneCids(patch: Patch, removed: readonly Element[]): number[] {
  const { components } = patch.viewState;
  const elements = components.size > 0 ? removed.flatMap(withDescendants) : [];
  const candidates = new Set([...patch.displacedCids, ...elements.map(cidOf)]);
  return [...candidates].filter(
    (cid) => components.has(cid) && !componentElement(patch.viewState, cid) && components.delete(cid),
  );
}

/** Gives false, and does nothing, if the component is not on the page. */
function patchComponent(patch: Patch, cid: number): boolean {
  const element = componentElement(patch.viewState, cid);
  const parent = element && parentElement(element);
  if (!parent) return false;
  patch.replace(element, patch.viewState.rendering.componentSource(cid, parent), true);
  return true;
}

/** Merges a diff into a view's render and patches `container`, the view's element, to match. */
export function applyDiff(
  viewState: ViewState,
  container: Element,
  diff: JsonObject,
  isJoin: boolean,
): Patched | undefined {
  const { document, rendering } = viewState;
  const changes = rendering.merge(diff);
  if (!changes.view && changes.cids.length === 0) return undefined;

  const patch = new Patch(viewState, changes.rerendered, isJoin);
  if (changes.view) patch.children(container, rendering.viewSource(container), true);
  // The markup around a component does not change with it, so the patch above has passed it by.
  let cids = changes.cids.filter((cid) => !patchComponent(patch, cid));
  patch.fillNew();
  // A component or a stream may be in an element that is on its way to another place, or in a new row or portal.
  for (let { streams } = changes, waiting = -1; waiting !== cids.length + streams.length; ) {
    waiting = cids.length + streams.length;
    applyPortals(patch);
    cids = cids.filter((cid) => !patchComponent(patch, cid));
    streams = streams.filter((change) => !applyStream(patch, change));
  }
  const isOnPage = (element: Element): boolean => documentOf(element) === document;
  const removed = patch.discarded.filter((element) => !element.parent);
  return {
    added: patch.added.filter(isOnPage),
    removed,
    goneCids: takeGoneCids(patch, removed),
    triggered: patch.triggered,
  };
}
