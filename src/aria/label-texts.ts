import type { Element } from "domhandler";
import { labelsOf } from "../dom/labels.ts";
import { derived, isElement, shadowRootOf } from "../dom/nodes.ts";
import type { Substitute } from "../dom/read-text.ts";
import { gatherText, shownTextOf } from "../dom/read-text.ts";
import { tidy } from "../dom/text.ts";
import type { Test } from "../dom/walk.ts";
import { isField } from "../forms/controls.ts";
import { memoized } from "../support/objects.ts";
import { labelledByText, spokenLabel } from "./accessible-name.ts";
import { referencesOf } from "./attributes.ts";

/** The texts of a label less that of its fields: as written and, where that differs, as seen and as a screen reader says it. */
export function labelTexts(label: Element, control?: Element, without?: Test): string[] {
  const isLeftOut: Test = (element) =>
    element === control || element.name === "select" || element.name === "textarea" || without?.(element) === true;
  const substitute: Substitute = (element) => (isLeftOut(element) ? " " : undefined);
  const written = tidy(gatherText(label, substitute));
  const isPlain = label.children.every((child) => child === control || !isElement(child));
  if (isPlain && !shadowRootOf(label) && label.attribs["aria-label"] === undefined) return [written];
  const said = spokenLabel(label, (element) => isLeftOut(element) || isField(element));
  return [...new Set([written, shownTextOf(label, substitute), said])].filter((text, index) => text || index === 0);
}

/** What `aria-labelledby` gives: as a screen reader says it, and as it is written. */
function labelledByTexts(element: Element, without?: Test): string[] {
  const substitute: Substitute = (each) => (without?.(each) ? " " : undefined);
  const sources = referencesOf(element, "aria-labelledby").filter((source) => !without?.(source));
  const written = sources.map((source) => source.attribs["aria-label"] || gatherText(source, substitute));
  return [...new Set([labelledByText(element, without), tidy(written.join(" "))])];
}

function ownLabelNames(element: Element, without?: Test): string[] {
  const names = labelsOf(element).flatMap((label) => labelTexts(label, element, without));
  const ariaLabel = element.attribs["aria-label"];
  if (ariaLabel) names.push(tidy(ariaLabel));
  return names;
}

const labelNameCache = (): Map<Element, string[]> => new Map();

/** Everything that labels `element`: its `<label>`s, `aria-label` and `aria-labelledby`. `without` leaves parts out. */
export function labelNames(element: Element, without?: Test): readonly string[] {
  const own = without
    ? ownLabelNames(element, without)
    : memoized(derived(element, labelNameCache), element, ownLabelNames);
  // These are not kept, since they can hold the values of other fields.
  return element.attribs["aria-labelledby"] ? [...own, ...labelledByTexts(element, without)] : own;
}
