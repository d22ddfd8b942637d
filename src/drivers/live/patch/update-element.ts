import type { ChildNode, Element } from "domhandler";
import { setState } from "../../../dom/field-state.ts";
import { setAttribute, setData } from "../../../dom/mutate.ts";
import { isElement, isText } from "../../../dom/nodes.ts";
import { fieldType, isCheckable, isControl } from "../../../forms/controls.ts";
import { isMultiple, optionsOf, optionValue } from "../../../forms/options.ts";
import { sanitize } from "../../../forms/sanitize.ts";
import { currentValue, resetField, setSelection } from "../../../forms/state.ts";
import { isViewElement } from "../detect.ts";
import type { SourceElement, SourceNode } from "../render/source.ts";
import { recall } from "./memory.ts";
import { applySticky } from "./sticky.ts";

// The official client's rules for one element that a patch reaches.

const isIgnoredName = (name: string, patterns: readonly string[]): boolean =>
  patterns.some(
    (pattern) => name === pattern || pattern === "*" || (pattern.includes("*") && new RegExp(pattern).test(name)),
  );

/** Makes the attributes that `follows` names those of the source. */
export function copyAttributes(
  element: Element,
  source: Pick<SourceElement, "attribs">,
  follows?: (name: string) => boolean,
): void {
  const { attribs } = element;
  const ignored = recall(element)?.ignored;
  const mayChange = (name: string): boolean =>
    (!follows || follows(name)) && !(ignored && isIgnoredName(name, ignored));
  for (const name in attribs)
    if (source.attribs[name] === undefined && mayChange(name)) setAttribute(element, name, undefined);
  for (const name in source.attribs) if (mayChange(name)) setAttribute(element, name, source.attribs[name]);
  applySticky(element);
}

const countOptions = ({ name, children }: SourceElement): number =>
  children.reduce(
    (sum, child) => sum + (child.kind === "element" ? countOptions(child) : 0),
    name === "option" ? 1 : 0,
  );

/** As `isEqualNode`. */
function isEqual(node: ChildNode | undefined, source: SourceNode): boolean {
  if (source.kind !== "element")
    return node !== undefined && "data" in node && "data" in source && node.data === source.data;
  if (!node || !isElement(node) || node.name !== source.name) return false;
  const names = Object.keys({ ...node.attribs, ...source.attribs });
  return (
    names.every((name) => node.attribs[name] === source.attribs[name]) &&
    node.children.length === source.children.length &&
    source.children.every((child, index) => isEqual(node.children[index], child))
  );
}

/** The client blurs a select that it changes, and then gives the focus back unheard. */
function updateFocusedSelect(select: Element, source: SourceElement, { patchChildren, blurred }: UpdateContext): void {
  if (isMultiple(select)) return;
  if (!isEqual(select, source)) blurred(select);
  const value = currentValue(select);
  const keepsChoice = optionsOf(select).length === countOptions(source);
  copyAttributes(select, source);
  patchChildren();
  resetField(select);
  const choice = keepsChoice ? optionsOf(select).find((option) => optionValue(option) === value) : undefined;
  if (choice) setSelection(select, [choice]);
}

function updateFocusedField(field: Element, source: SourceElement): void {
  const { value } = source.attribs;
  const shown = currentValue(field);
  // What the field shows wins, but the attribute may follow where that changes nothing. A reset goes back to it.
  const follows = value === undefined || isCheckable(field) ? value === undefined : sanitize(field, value) === shown;
  copyAttributes(field, source, (name) => name !== "value" || follows);
  if (isCheckable(field)) resetField(field);
}

/** morphdom sets the value, and the default only in a text node that is already there. Gives whether the two agree. */
function updateTextarea(textarea: Element, source: SourceElement): boolean {
  const value = source.children.map((child) => ("data" in child ? child.data : "")).join("");
  const [text] = textarea.children;
  copyAttributes(textarea, source);
  resetField(textarea);
  if (text && isText(text) && (value || text.data !== textarea.attribs.placeholder)) setData(text, value);
  if (currentValue(textarea) === value) return true;
  setState(textarea, { value, restored: true });
  return false;
}

/** The view's own channel patches its content. It joins with the static token of the HTTP render, if it was there. */
function updateViewElement(element: Element, source: SourceElement): void {
  copyAttributes(element, source, (name) => name !== "data-phx-static" || !element.attribs[name]);
}

export interface UpdateContext {
  readonly isFocused: boolean;
  /** Its form is about to be submitted by `phx-trigger-action`, with the values that it has now. */
  readonly isBeingSubmitted: boolean;
  readonly patchChildren: () => void;
  readonly blurred: (field: Element) => void;
}

/** Brings an element that was already on the page up to date. Gives whether nothing of the visitor's is left in it. */
export function updateElement(element: Element, source: SourceElement, context: UpdateContext): boolean {
  const lock = recall(element)?.lock;
  if (lock) {
    lock.deferred = () => updateElement(element, source, context);
    return false;
  }
  const { attribs } = element;
  const type = fieldType(element);
  const isBeingEdited =
    context.isFocused && type !== "" && type !== "button" && source.attribs["phx-patch-focused"] === undefined;
  if (isViewElement(source)) updateViewElement(element, source);
  else if ((attribs["phx-update"] ?? attribs["data-phx-update"]) === "ignore")
    copyAttributes(element, source, (name) => name.startsWith("data-"));
  else if (context.isBeingSubmitted && isControl(element)) copyAttributes(element, source);
  else if (isBeingEdited && type === "select") updateFocusedSelect(element, source, context);
  else if (isBeingEdited) updateFocusedField(element, source);
  else if (type === "textarea") return updateTextarea(element, source);
  else {
    copyAttributes(element, source);
    context.patchChildren();
    // The files of a live upload stay for as long as the server lists them.
    if (type !== "" && attribs["data-phx-upload-ref"] === undefined) resetField(element);
    return true;
  }
  return false;
}
