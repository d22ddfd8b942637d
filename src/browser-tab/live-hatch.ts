import type { Element, ParentNode } from "domhandler";
import { isElement, rootOf } from "../dom/nodes.ts";
import { closest, descendants } from "../dom/walk.ts";
import { isViewElement } from "../drivers/live/detect.ts";
import { checkedPush, unpushable } from "../drivers/live/push-arguments.ts";
import { selectAll } from "../locate/css.ts";
import { isPlainObject } from "../support/objects.ts";
import type { LiveEscapeHatch, ServerEvent } from "../tab/escape-hatch.ts";

const COMPONENT = "data-phx-component";

/** The escape hatch of a live page in a browser. `push` sends an event over the page's own socket, and gives the reply. */
export function liveHatch(
  scope: ParentNode,
  events: readonly ServerEvent[],
  push: (view: Element, payload: object) => Promise<unknown>,
): LiveEscapeHatch {
  return {
    kind: "live",
    events,
    async pushEvent(name, value = {}, options = undefined) {
      const { event, target } = checkedPush(name, options);
      const views = descendants(rootOf(scope)).filter(isViewElement);
      const main = views.find(({ attribs }) => attribs["data-phx-main"] !== undefined) ?? views[0];
      const own = (isElement(scope) ? closest(scope, isViewElement) : undefined) ?? main;
      const isCid = /^\d+$/.test(String(target));
      const sources =
        target === undefined || !own
          ? [own]
          : isCid
            ? selectAll(own, `[${COMPONENT}="${target}"]`)
            : selectAll(rootOf(scope), String(target));
      const replies: unknown[] = [];
      for (const source of sources) {
        const view = source && (closest(source, isViewElement) ?? main);
        const cid = closest(source, (each) => isViewElement(each) || COMPONENT in each.attribs)?.attribs[COMPONENT];
        if (view) replies.push(await push(view, { type: "hook", event, value, cid: cid && Number(cid) }));
      }
      if (replies.length === 0) throw unpushable(event, target);
      return replies.find(isPlainObject) ?? {};
    },
  };
}
