import type { Element } from "domhandler";
import { accessibleName } from "../aria/accessible-name.ts";
import { declaredRole } from "../aria/attributes.ts";
import { labelNames } from "../aria/label-texts.ts";
import { hasAttribute, isHtml, isText, keyword } from "../dom/nodes.ts";
import { shownTextOf } from "../dom/read-text.ts";
import { tidy } from "../dom/text.ts";
import type { Test } from "../dom/walk.ts";
import { fieldType, isButton, isFillable } from "../forms/controls.ts";
import { optionText } from "../forms/options.ts";

/** A kind of element that a person finds by its name. */
export interface Kind {
  readonly noun: string;
  /** Starts a listing, so it has a capital. */
  readonly plural: string;
  readonly includes: Test;
  /** Set if `includes` is no constant, or looks beyond the element itself, so that its answers cannot be kept. */
  readonly isContextual?: boolean;
  /** The tidy texts that an element of this kind goes by. The first is the one that messages show. */
  readonly names: (element: Element) => readonly string[];
  /** Whether its names are labels, rather than its own text. */
  readonly labelled?: boolean;
  /** The step that acts on it. */
  readonly step?: string;
}

/** One pass over its few attributes is quicker than asking for three that it lacks. */
function isNamedElsewhere({ attribs, name }: Element): boolean {
  for (const key in attribs)
    if (key === "aria-label" || key === "aria-labelledby" || (key === "id" && name !== "a")) return true;
  return false;
}

/** The text of a link or button, less its hidden parts, and its accessible name. */
function captions(element: Element): string[] {
  const { attribs, children, name } = element;
  const text = shownTextOf(element);
  if (text && !isNamedElsewhere(element) && children.every(isText)) return [text];
  const shown = name === "input" && !text ? tidy(attribs.alt ?? attribs.value ?? "") : text;
  const spoken = accessibleName(element, true);
  return (spoken === shown ? [shown] : [shown, spoken]).filter(Boolean);
}

export const LINK: Kind = {
  noun: "link",
  plural: "Links",
  includes: (element) => (element.name === "a" || element.name === "area") && hasAttribute(element, "href"),
  names: captions,
  step: "clickLink",
};

export const BUTTON: Kind = {
  noun: "button",
  plural: "Buttons",
  includes: (element) =>
    isButton(element) || (element.attribs.role !== undefined && declaredRole(element) === "button"),
  names: captions,
  step: "clickButton",
};

export const OPTION: Kind = {
  noun: "option",
  plural: "Options",
  includes: (element) => isHtml(element, "option"),
  names: (option) => [optionText(option)],
};

const fieldKind = (noun: string, step: string, includes: Test): Kind => ({
  noun,
  plural: "Fields",
  includes,
  names: (field) => labelNames(field),
  labelled: true,
  step,
});

export const FILLABLE = fieldKind("field", "fillIn", isFillable);
export const FILLABLE_OR_EDITABLE = fieldKind(
  "field",
  "fillIn",
  (element) => isFillable(element) || /^(|true|plaintext-only)$/.test(keyword(element, "contenteditable") ?? "false"),
);
export const SELECT = fieldKind("select", "select", (element) => isHtml(element, "select"));
export const CHECKBOX = fieldKind("checkbox", "check", (element) => fieldType(element) === "checkbox");
export const RADIO = fieldKind("radio button", "choose", (element) => fieldType(element) === "radio");
export const FILE_FIELD = fieldKind("file field", "upload", (element) => fieldType(element) === "file");

export const FIELD_KINDS: readonly Kind[] = [FILLABLE, SELECT, CHECKBOX, RADIO, FILE_FIELD];
