// What both versions make of a trigger.

import type { Element, ParentNode } from "domhandler";
import { isElement } from "../../dom/nodes.ts";
import { closest } from "../../dom/walk.ts";
import { buttonType, fieldType } from "../../forms/controls.ts";
import { formOwner } from "../../forms/owner.ts";
import { isPlainObject } from "../../support/objects.ts";
import type { DomEvent } from "./bus.ts";
import { attribute } from "./spelling.ts";

/** Milliseconds from `500`, `500ms`, `2s` or `1m`. */
export function millisecondsOf(interval: unknown): number {
  if (interval === undefined || typeof interval === "number") return interval || 0;
  const text = String(interval);
  return (
    (Number.parseFloat(text) || 0) *
    (text.endsWith("ms") ? 1 : text.endsWith("s") ? 1000 : text.endsWith("m") ? 60_000 : 1)
  );
}

/** The address that an element asks for, as it is written. */
export const addressOf = (element: Element): string =>
  ["get", "post", "put", "patch", "delete", "action"].map((verb) => attribute(element, `hx-${verb}`)).find(Boolean) ??
  "";

const FIELDS = new Set(["input", "select", "textarea"]);

export const defaultTrigger = (element: Element): string =>
  element.name === "form"
    ? "submit"
    : FIELDS.has(element.name) && !/^(button|submit)$/.test(fieldType(element))
      ? "change"
      : "click";

/** The button that a click on `element` presses. */
export const buttonAt = (element: Element): Element | undefined =>
  closest(element, (each) => each.name === "button" || fieldType(each) === "submit");

/** Whether htmx keeps the browser from submitting a form, or following a link, for an event that it hears at `node`. */
export function replacesDefault({ type }: DomEvent, node: ParentNode): boolean {
  if (!isElement(node) || type !== "click") return type === "submit" && isElement(node) && node.name === "form";
  const button = buttonAt(node);
  if (button && formOwner(button) && buttonType(button) === "submit") return true;
  const href = closest(node, ({ name }) => name === "a")?.attribs.href;
  return href !== undefined && !/^#./s.test(href);
}

/** The events that an `HX-Trigger` header names, with their details. `parse` reads its JSON form. */
export function eventsIn(header: string, parse: (json: string) => object): [string, Record<string, unknown>][] {
  if (!header.startsWith("{")) return header.split(",").map((name) => [name.trim(), {}]);
  return Object.entries(parse(header)).map(([name, given]) => [name, isPlainObject(given) ? given : { value: given }]);
}
