import type { Element } from "domhandler";
import { insert } from "../../../dom/mutate.ts";
import { documentOf } from "../../../dom/nodes.ts";
import { contains } from "../../../dom/walk.ts";
import { quote } from "../../../errors/wording.ts";
import { selectAll } from "../../../locate/css.ts";
import { firstElement, type SourceElement } from "../render/source.ts";
import { memoryOf } from "./memory.ts";
import type { Patch } from "./patch.ts";

function teleport(patch: Patch, template: Element, source: SourceElement, resets: boolean): void {
  const { document, portals } = patch.viewState;
  const selector = source.attribs["data-phx-portal"] ?? "";
  const [target] = selectAll(document, selector);
  if (!target) throw new Error(`the target of a portal, ${quote(selector)}, is not on the page`);
  const content = firstElement(source);
  if (!content) return;
  const existing = portals.get(template);
  if (existing && !contains(target, existing)) insert(target, existing);
  const element = existing ? patch.replace(existing, content, resets) : patch.add(target, content);
  memoryOf(element).portal = template;
  portals.set(template, element);
}

/** Takes away the content of the portals that have gone. One inside another comes later in the map, and goes in its turn. */
function closePortals(patch: Patch): void {
  const { document, portals } = patch.viewState;
  for (const [template, content] of portals) {
    if (documentOf(template) === document) continue;
    portals.delete(template);
    patch.discard(content);
  }
}

/** Brings the content of the portals that the patch has reached to their targets. */
export function applyPortals(patch: Patch): void {
  closePortals(patch);
  for (let portal = patch.portals.shift(); portal; portal = patch.portals.shift()) {
    if (documentOf(portal.template)) teleport(patch, portal.template, portal.source, portal.resets);
  }
  closePortals(patch);
}
