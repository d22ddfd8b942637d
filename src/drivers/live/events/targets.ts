import type { Element } from "domhandler";
import { rootOf } from "../../../dom/nodes.ts";
import { selectAll } from "../../../locate/css.ts";
import { isViewElement } from "../detect.ts";
import { logicalClosest } from "../patch/memory.ts";
import { COMPONENT } from "../render/markup.ts";
import type { View } from "../view.ts";
import type { Views } from "../views.ts";

/** Who gets an event: a view, or one of its components. */
export interface Recipient {
  readonly view: View;
  readonly cid: number | undefined;
}

function asCid(target: unknown): number | undefined {
  return typeof target === "number" || (typeof target === "string" && /^(0|[1-9]\d*)$/.test(target))
    ? Number(target)
    : undefined;
}

/** The innermost component around `element`, within its view. */
function closestCid(element: Element): number | undefined {
  return asCid(
    logicalClosest(element, (each) => isViewElement(each) || each.attribs[COMPONENT] !== undefined)?.attribs[COMPONENT],
  );
}

/**
 * The recipients of an event from `source`, which is in `view`. `target` is a cid or a selector.
 * `narrowing` is what lets a match of the selector stand for its component; for forms it is not always the same.
 */
export function recipientsOf(
  views: Views,
  view: View,
  source: Element,
  target: unknown,
  narrowing: unknown = target,
): Recipient[] {
  const cid = asCid(target);
  if (cid !== undefined) return view.hasComponent(cid) ? [{ view, cid }] : [];
  const at = (element: Element, owner: View | undefined): Recipient[] =>
    owner ? [{ view: owner, cid: asCid(narrowing) ?? (narrowing ? closestCid(element) : undefined) }] : [];
  if (!target) return at(source, view);
  return selectAll(rootOf(view.element), String(target)).flatMap((element) => at(element, views.ownerOf(element)));
}
