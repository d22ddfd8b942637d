// The everyday forms of inline JavaScript, such as `this.reset()` and `key=='Enter'`. Nothing is evaluated as code:
// a name that is not listed here makes the whole script one that needs a browser.

import type { Element } from "domhandler";
import { closeDialog, showModal } from "../../default-actions/top-layer.ts";
import { tagOf } from "../../dom/describe.ts";
import { setState } from "../../dom/field-state.ts";
import { remove } from "../../dom/mutate.ts";
import { isElement } from "../../dom/nodes.ts";
import { closest } from "../../dom/walk.ts";
import { ElementError } from "../../errors/errors.ts";
import { clip, USE_A_BROWSER } from "../../errors/wording.ts";
import { isFillable } from "../../forms/controls.ts";
import { formOwner } from "../../forms/owner.ts";
import { currentValue, isChecked } from "../../forms/state.ts";
import { focusIfAble } from "../common/focus.ts";
import { matching, queryAll, withId } from "../common/lookup.ts";
import type { DomEvent } from "./bus.ts";
import { NotUnderstood, parseScript, type Scope } from "./inline-syntax.ts";
import type { Runtime } from "./runtime.ts";

const KEY_CODES: Record<string, number> = { Backspace: 8, Tab: 9, Enter: 13, Escape: 27, " ": 32 };

const unknown = (): never => {
  throw new NotUnderstood();
};

const own = (members: object, name: string): unknown =>
  Object.hasOwn(members, name) ? Reflect.get(members, name) : unknown();

const isNode = (value: object): value is Element => "attribs" in value && isElement(value as Element);

function elementMembers({ events }: Runtime, element: Element): object {
  const isDialog = element.name === "dialog";
  return {
    id: element.attribs.id ?? "",
    name: element.attribs.name,
    value: currentValue(element),
    checked: isChecked(element),
    form: formOwner(element) ?? null,
    closest: (selector: string) => closest(element, matching(selector)) ?? null,
    querySelector: (selector: string) => queryAll(element, selector)[0] ?? null,
    focus: () => focusIfAble(events, element),
    remove: () => remove(element),
    ...(element.name === "form" && { reset: () => events.reset(element) }),
    ...(isDialog && {
      close: () => closeDialog(events, element),
      showModal: () => showModal(events, element, element),
    }),
  };
}

function eventMembers(event: DomEvent): object {
  const { type, target, detail, key, modifiers = [] } = event;
  const keyCode =
    key === undefined ? undefined : (KEY_CODES[key] ?? (key.length === 1 ? key.toUpperCase().charCodeAt(0) : 0));
  return {
    type,
    target,
    detail,
    key,
    keyCode,
    which: keyCode,
    isComposing: false,
    repeat: false,
    altKey: modifiers.includes("Alt"),
    ctrlKey: modifiers.includes("Control"),
    metaKey: modifiers.includes("Meta"),
    shiftKey: modifiers.includes("Shift"),
    preventDefault: () => Object.assign(event, { isPrevented: true }),
    stopPropagation: () => Object.assign(event, { isStopped: true }),
  };
}

function scopeOf(runtime: Runtime, element: Element, event: DomEvent): Scope {
  const { document } = runtime;
  const asEvent = eventMembers(event);
  const names = {
    ...event.detail,
    ...asEvent,
    this: element,
    event: asEvent,
    console: Object.fromEntries(["debug", "error", "info", "log", "warn"].map((name) => [name, () => {}])),
    document: {
      visibilityState: "visible",
      hidden: false,
      getElementById: (id: string) => withId(document, id) ?? null,
      querySelector: (selector: string) => queryAll(document, selector)[0] ?? null,
    },
  };
  return {
    name: (name) => own(names, name),
    member(object, name) {
      if (typeof object === "string") return own({ length: object.length, trim: () => object.trim() }, name);
      if (typeof object !== "object" || object === null || object === document) return unknown();
      return own(isNode(object) ? elementMembers(runtime, object) : object, name);
    },
    assign(object, name, value) {
      const field = typeof object === "object" && object !== null && isNode(object) ? object : unknown();
      if (name !== "value" || !isFillable(field)) unknown();
      setState(field, { value: String(value), restored: true });
    },
  };
}

/** Fails the step, since a script decides what comes of it, unless the option says to pass over such scripts. */
export function refuseScript({ settings }: Runtime, element: Element, what: string): void {
  if (settings.ignoreScripts) return;
  const ignoring = "To go on as if it were not there, set htmx: { ignoreScripts: true }.";
  throw new ElementError(
    `${tagOf(element)} has ${clip(what)}, which needs JavaScript, and none is run. ${USE_A_BROWSER} ${ignoring}`,
  );
}

/** Runs the code of an attribute, and gives its value. One that is passed over gives true. `what` names it for an error. */
export function runScript(runtime: Runtime, element: Element, code: string, event: DomEvent, what: string): unknown {
  try {
    return parseScript(code)(scopeOf(runtime, element, event));
  } catch (error) {
    if (!(error instanceof NotUnderstood)) throw error;
    refuseScript(runtime, element, what);
    return true;
  }
}
