import type { ParentNode } from "domhandler";
import { isElement } from "../../dom/nodes.ts";
import { quote } from "../../errors/wording.ts";
import { isPlainObject } from "../../support/objects.ts";
import type { LiveEscapeHatch, ServerEvent } from "../../tab/escape-hatch.ts";
import { recipientsOf } from "./events/targets.ts";
import type { JsonObject } from "./json.ts";
import { checkedPush, unpushable } from "./push-arguments.ts";
import type { Views } from "./views.ts";

/** The escape hatch of a live page. `settle` waits for the replies, and throws if the view fails. */
export function liveEscapeHatch(
  views: Views,
  scope: ParentNode,
  events: readonly ServerEvent[],
  settle: () => Promise<void>,
): LiveEscapeHatch {
  return {
    kind: "live",
    events,
    async pushEvent(name, payload = {}, options = undefined) {
      const { event, target } = checkedPush(name, options);
      const view = (isElement(scope) ? views.ownerOf(scope) : undefined) ?? views.main ?? [...views][0];
      const recipients = view && !view.isLeft ? recipientsOf(views, view, view.element, target) : [];
      if (recipients.length === 0) throw unpushable(event, target);
      const replies: JsonObject[] = [];
      for (const { view: recipient, cid } of recipients) {
        recipient.push(
          "event",
          { type: "hook", event, value: payload, cid },
          `the hook event ${quote(event)}`,
          (response) => {
            const reply = isPlainObject(response?.diff) ? response.diff.r : undefined;
            if (isPlainObject(reply)) replies.push(reply);
          },
        );
      }
      await settle();
      return replies[0] ?? {};
    },
  };
}
