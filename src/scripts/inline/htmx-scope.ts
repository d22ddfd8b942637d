// What the code in htmx's attributes may name, as in `this.reset()` and `key=='Enter'`.

import type { Element, ParentNode } from "domhandler";
import { setState } from "../../dom/field-state.ts";
import { remove } from "../../dom/mutate.ts";
import { isElement } from "../../dom/nodes.ts";
import { allWithId, closest, type Test } from "../../dom/walk.ts";
import { isFillable } from "../../forms/controls.ts";
import { formOwner } from "../../forms/owner.ts";
import { currentValue, isChecked } from "../../forms/state.ts";
import type { Modifier } from "../../tab/keys.ts";
import { listed, notUnderstood, type Scope } from "./evaluate.ts";

/** The parts of the DOM that take more than the tree. */
export interface Dom {
  readonly document: ParentNode;
  matching(selector: string): Test;
  queryAll(root: ParentNode, selector: string): Element[];
  focus(element: Element): void;
  reset(form: Element): void;
  close(dialog: Element): void;
  showModal(dialog: Element): void;
}

export interface ScriptEvent {
  readonly type: string;
  readonly target: ParentNode;
  readonly key?: string | undefined;
  readonly modifiers?: readonly Modifier[] | undefined;
  readonly detail?: Readonly<Record<string, unknown>>;
  isPrevented: boolean;
  isStopped: boolean;
}

const KEY_CODES: Record<string, number> = { Backspace: 8, Tab: 9, Enter: 13, Escape: 27, " ": 32 };

const isNode = (value: object): value is Element => "attribs" in value && isElement(value as Element);

function elementMembers(dom: Dom, element: Element): object {
  const isDialog = element.name === "dialog";
  return {
    id: element.attribs.id ?? "",
    name: element.attribs.name,
    value: currentValue(element),
    checked: isChecked(element),
    form: formOwner(element) ?? null,
    closest: (selector: string) => closest(element, dom.matching(selector)) ?? null,
    querySelector: (selector: string) => dom.queryAll(element, selector)[0] ?? null,
    focus: () => dom.focus(element),
    remove: () => remove(element),
    ...(element.name === "form" && { reset: () => dom.reset(element) }),
    ...(isDialog && {
      close: () => dom.close(element),
      showModal: () => dom.showModal(element),
    }),
  };
}

function eventMembers(event: ScriptEvent): object {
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

export function htmxScope(dom: Dom, element: Element, event: ScriptEvent): Scope {
  const { document } = dom;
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
      getElementById: (id: string) => allWithId(document, id)[0] ?? null,
      querySelector: (selector: string) => dom.queryAll(document, selector)[0] ?? null,
    },
  };
  return {
    name: (name) => listed(names, name),
    member(object, name) {
      if (typeof object === "string") return listed({ length: object.length, trim: () => object.trim() }, name);
      if (typeof object !== "object" || object === null || object === document) return notUnderstood();
      return listed(isNode(object) ? elementMembers(dom, object) : object, name);
    },
    assign(object, name, value) {
      const field = typeof object === "object" && object !== null && isNode(object) ? object : notUnderstood();
      if (name !== "value" || !isFillable(field)) notUnderstood();
      setState(field, { value: String(value), restored: true });
    },
  };
}
