import type { Element } from "domhandler";
import { createElement } from "../../dom/create.ts";
import { insert, remove } from "../../dom/mutate.ts";
import { asArray, asObject, asString } from "./json.ts";

const RETAINED = [
  "id",
  "data-phx-session",
  "data-phx-static",
  "data-phx-main",
  "data-phx-sticky",
  "data-phx-parent-id",
];

/** Puts a new element with these children in the place of a view's. `container` is a join's `[tag, attributes]`, if it had one. */
export function replaceContainer(old: Element, container: unknown, children: Element["children"]): Element {
  const [tag = old.name, given = old.attribs] = container === undefined ? [] : asArray("a container", container);
  const attributes = Object.entries(
    container === undefined ? old.attribs : asObject("a container's attributes", given),
  );
  const retained = Object.entries(old.attribs).filter(([name]) => RETAINED.includes(name));
  const element = createElement(
    asString("a container's tag", tag).toLowerCase(),
    Object.fromEntries([...attributes, ...retained].map(([name, value]) => [name, String(value)])),
  );
  for (const child of [...children]) insert(element, child);
  if (old.parent) insert(old.parent, element, old);
  remove(old);
  return element;
}
