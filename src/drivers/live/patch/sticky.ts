import type { Element } from "domhandler";
import { setAttribute } from "../../../dom/mutate.ts";
import { tokens } from "../../../dom/nodes.ts";
import { setInlineStyle } from "../../../dom/style.ts";
import { memoryOf, recall } from "./memory.ts";

// Changes made on the client, which outlast the server's patches.

export const hasClass = (element: Element, name: string): boolean => tokens(element, "class").includes(name);

export function applySticky(element: Element): void {
  const { attributes, classes, display } = recall(element) ?? {};
  for (const [name, value] of attributes ?? []) setAttribute(element, name, value);
  if (classes) {
    const names = new Set(tokens(element, "class"));
    for (const [name, isOn] of classes) names[isOn ? "add" : "delete"](name);
    if (names.size > 0 || element.attribs.class !== undefined) setAttribute(element, "class", [...names].join(" "));
  }
  if (display !== undefined) setInlineStyle(element, "display", display);
}

export function setStickyClasses(element: Element, names: readonly string[], isOn: boolean): void {
  const memory = memoryOf(element);
  memory.classes ??= new Map();
  // A class that already is as asked stays the server's to change.
  for (const name of names) if (hasClass(element, name) !== isOn) memory.classes.set(name, isOn);
  applySticky(element);
}

export function setStickyAttribute(element: Element, name: string, value: string | undefined): void {
  const memory = memoryOf(element);
  memory.attributes ??= new Map();
  memory.attributes.set(name.toLowerCase(), value);
  applySticky(element);
}

export function setStickyDisplay(element: Element, display: string): void {
  memoryOf(element).display = display;
  applySticky(element);
}
