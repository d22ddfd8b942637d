// What assistive technology makes of a page, in the detail that Playwright's ARIA snapshots have.

import type { Element, ParentNode } from "domhandler";
import { isBox } from "../dom/display.ts";
import { hasAttribute, isElement, isText, keyword, SVG_NAMESPACE } from "../dom/nodes.ts";
import { holdsContent } from "../dom/read-text.ts";
import { flatChildren, flatClosest } from "../dom/shadow.ts";
import { tidy } from "../dom/text.ts";
import { concealmentIn, isDisplayed, isVisible } from "../dom/visibility.ts";
import { fieldType, isControl, isDisabled } from "../forms/controls.ts";
import { checkedness } from "../forms/state.ts";
import { accessibleName } from "./accessible-name.ts";
import { declaredRole, isAriaHidden, referencesOf } from "./attributes.ts";
import { definitionOf, roleOf } from "./roles.ts";

export interface AriaNode {
  readonly element: Element;
  readonly role: string;
  readonly name: string;
  /** Such as `checked` and `level=2`. */
  readonly states: readonly string[];
  readonly children: readonly (AriaNode | string)[];
}

/** Playwright passes over the roles of these. */
const ROLELESS_TAGS = new Set(["address", "hgroup", "html", "s"]);

const takes = (role: string, attribute: string): boolean => attribute in (definitionOf(role)?.props ?? {});

/** ARIA has no role for some fields, nor for a picture without a name. They are still there to be seen. */
function shownRole(element: Element): string | undefined {
  const role = roleOf(element);
  const type = fieldType(element);
  if (element.name === "iframe") return "iframe";
  if (!role && type) return type === "file" ? "button" : "textbox";
  if (!role && element.name === "svg" && element.namespace === SVG_NAMESPACE) return "img";
  const isPlain = ROLELESS_TAGS.has(element.name)
    ? !declaredRole(element)
    : role === "form" && !accessibleName(element, false);
  return isPlain || role === "generic" || role === "presentation" ? undefined : role;
}

function nameOf(element: Element, role: string): string {
  const from = definitionOf(role)?.nameFrom ?? ["prohibited"];
  if (from.includes("prohibited") || /^(definition|term|time)$/.test(role)) return "";
  const name = accessibleName(element, from.includes("contents") && role !== "rowgroup", true);
  return name || fieldType(element) !== "file" ? name : "Choose File";
}

function statesOf(element: Element, role: string): string[] {
  const given = (name: string): string | undefined =>
    takes(role, `aria-${name}`) ? keyword(element, `aria-${name}`) : undefined;
  const says = (name: string): boolean => given(name) === "true";
  const onOff = (name: string, native?: boolean): string | false =>
    (native ?? says(name)) ? name : native === undefined && given(name) === "mixed" && `${name}=mixed`;
  const isOption = element.name === "option";
  const disabler = flatClosest(element, (each) => /^(true|false)$/.test(keyword(each, "aria-disabled") ?? ""));
  const isNative = isControl(element) || isOption || element.name === "optgroup";
  const invalid = takes(role, "aria-invalid") && (keyword(element, "aria-invalid") || "false").replace(/^false$/, "");
  const level = /^h([1-6])$/.exec(element.name)?.[1] ?? /^[1-9]\d*$/.exec(element.attribs["aria-level"] ?? "")?.[0];
  return [
    onOff("checked", isOption ? undefined : checkedness(element)),
    ((isNative && isDisabled(element)) ||
      (takes(role, "aria-disabled") && disabler && keyword(disabler, "aria-disabled") === "true")) &&
      "disabled",
    says("expanded") && "expanded",
    invalid && (/^(grammar|spelling)$/.test(invalid) ? `invalid=${invalid}` : "invalid"),
    level && takes(role, "aria-level") && `level=${level}`,
    onOff("pressed"),
    (says("required") || (isNative && takes(role, "aria-required") && hasAttribute(element, "required"))) && "required",
    (isOption ? checkedness(element) : says("selected")) && "selected",
  ].filter((state): state is string => Boolean(state));
}

/** Runs of text become one, and empty ones go. */
function merged(parts: readonly (AriaNode | string)[]): (AriaNode | string)[] {
  const runs: (AriaNode | string)[] = [];
  for (const part of parts) {
    if (typeof part === "string" && typeof runs.at(-1) === "string") runs.push(`${runs.pop()}${part}`);
    else runs.push(part);
  }
  return runs.map((run) => (typeof run === "string" ? tidy(run) : run)).filter(Boolean);
}

function gather(parent: ParentNode, parts: (AriaNode | string)[], seen: Set<ParentNode>): (AriaNode | string)[] {
  const element = isElement(parent) ? parent : undefined;
  if (seen.has(parent) || (element && (!isDisplayed(element) || isAriaHidden(element)))) return parts;
  seen.add(parent);
  const isShown = !element || isVisible(element);
  const role = element && isShown ? shownRole(element) : undefined;
  const inner = role ? [] : parts;
  const gap = element && isBox(element) ? " " : "";
  const concealment = element && concealmentIn(element);
  const isOpen =
    !element ||
    (holdsContent(element) && element.name !== "textarea" && !(element.name === "option" && element.attribs.label));
  inner.push(gap);
  for (const child of isOpen ? flatChildren(parent) : []) {
    if (isElement(child)) gather(child, inner, seen);
    else if (isText(child) && isShown && concealment?.shows(child) !== false) inner.push(child.data);
  }
  for (const owned of element ? referencesOf(element, "aria-owns") : []) gather(owned, inner, seen);
  inner.push(gap);
  if (element && role)
    parts.push({
      element,
      role,
      name: nameOf(element, role),
      states: statesOf(element, role),
      children: merged(inner),
    });
  return parts;
}

/** `root` itself, if it has a role, or else what it holds. */
export const ariaTree = (root: ParentNode): (AriaNode | string)[] => merged(gather(root, [], new Set()));
