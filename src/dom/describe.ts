import type { Element, ParentNode } from "domhandler";
import { clip } from "../errors/wording.ts";
import { isElement } from "./nodes.ts";
import { inlineStyle } from "./style.ts";
import type { StyleProperty } from "./style-properties.ts";
import { scriptedRuleOn, stylesOf } from "./styles.ts";
import type { Hiding, HidingCause } from "./visibility.ts";

/** A short start tag for a message, such as `<input type="email" name="login">`. It never shows a value. */
export function tagOf({ name, attribs }: Element): string {
  const identity = ["id", "name", "href", "action", "class"].find((key) => attribs[key]);
  const shown = [attribs.type ? "type" : undefined, identity].filter((key) => key !== undefined);
  return `<${name}${shown.map((key) => ` ${key}=${JSON.stringify(clip(attribs[key] ?? "", 50))}`).join("")}>`;
}

/** A scope's name for a message, such as `form#signup`. */
export function placeOf(scope: ParentNode): string {
  if (!isElement(scope)) return "the page";
  return scope.attribs.id ? `${scope.name}#${scope.attribs.id}` : tagOf(scope);
}

const HIDING_CAUSES = {
  hidden: "has the hidden attribute",
  display: "has display: none",
  visibility: "has visibility: hidden",
  closed: "is closed",
  unrendered: "is never displayed",
  content: "has content-visibility: hidden",
  fallback: "has it only as a fallback",
  inTable: "stands between the parts of a table, where a browser shows no form",
  unslotted: "has a shadow root with no slot for it",
  undrawn: "does not draw it",
} as const;

const PROPERTIES: Partial<Record<HidingCause, StyleProperty>> = {
  display: "display",
  visibility: "visibility",
  content: "content-visibility",
};

/** "it", or the ancestor that is to blame. */
export const culprit = (by: Element, element: Element): string => (by === element ? "it" : `${tagOf(by)} around it`);

/** Completes "… is hidden, because". */
export function hidingReason({ by, cause }: Hiding, element: Element): string {
  const property = PROPERTIES[cause];
  const isInline = property && inlineStyle(by, property, /^(none|hidden|collapse)$/) !== undefined;
  const source = property && !isInline ? (stylesOf(by)?.blame(by, property) ?? scriptedRuleOn(by)?.blame) : undefined;
  return `${culprit(by, element)} ${HIDING_CAUSES[cause]}${source ? ` ${source}` : ""}`;
}
