import type { Element } from "domhandler";
import { closeDialog, showModal } from "../../default-actions/top-layer.ts";
import { evaluate, NotUnderstood } from "../../scripts/inline/evaluate.ts";
import { type Dom, htmxScope } from "../../scripts/inline/htmx-scope.ts";
import { attributeRefusal } from "../../scripts/wording.ts";
import { focusIfAble } from "../common/focus.ts";
import { matching, queryAll } from "../common/lookup.ts";
import type { DomEvent } from "./bus.ts";
import type { Runtime } from "./runtime.ts";

const domOf = ({ document, events }: Runtime): Dom => ({
  document,
  matching,
  queryAll,
  focus: (element) => focusIfAble(events, element),
  reset: (form) => events.reset(form),
  close: (dialog) => closeDialog(events, dialog),
  showModal: (dialog) => showModal(events, dialog, dialog),
});

/** Fails the step, since a script decides what comes of it, unless the option says to pass over such scripts. */
export function refuseScript({ settings }: Runtime, element: Element, what: string): void {
  if (!settings.ignoreScripts) throw attributeRefusal(element, what);
}

/** Runs the code of an attribute, and gives its value. One that is passed over gives true. `what` names it for an error. */
export function runScript(runtime: Runtime, element: Element, code: string, event: DomEvent, what: string): unknown {
  try {
    return evaluate(code, htmxScope(domOf(runtime), element, event)).value;
  } catch (error) {
    if (!(error instanceof NotUnderstood)) throw error;
    refuseScript(runtime, element, what);
    return true;
  }
}
