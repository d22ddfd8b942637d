import type { ARIARoleDefinitionKey, ARIARoleRelationConcept } from "aria-query";
import type { Element } from "domhandler";
import { accessibleName } from "../dom/accessible-name.ts";
import { takesFocus } from "../dom/focus.ts";
import { hasAttribute, keyword, tokens } from "../dom/nodes.ts";
import { textOf } from "../dom/text.ts";
import { ancestor, childElements, closest, parentElement } from "../dom/walk.ts";
import { didYouMean, quote } from "../errors/wording.ts";
import { fieldType } from "../forms/controls.ts";
import { isDropDown } from "../forms/options.ts";
import type { Kind } from "../locate/kinds.ts";
import { lazyRequire } from "../support/lazy.ts";
import { addTo } from "../support/objects.ts";

const aria = lazyRequire<typeof import("aria-query")>("aria-query");

const SYNONYMS = new Map([
  ["image", "img"],
  ["none", "presentation"],
]);

const canonical = (role: string): string => SYNONYMS.get(role) ?? role;

function definitionOf(role: string): { readonly abstract: boolean; readonly nameFrom?: string[] } | undefined {
  const definition = aria().roles.get(role as ARIARoleDefinitionKey);
  return definition?.abstract ? undefined : definition;
}

const SECTIONS = new Set(["article", "aside", "nav", "section"]);
const SECTION_ROLES = new Set(["article", "complementary", "navigation", "region"]);

function isInSection(element: Element, orMain: boolean): boolean {
  const bounds = (outer: Element): boolean => {
    const role = explicitRole(outer);
    return SECTIONS.has(outer.name) || SECTION_ROLES.has(role ?? "") || (orMain && [outer.name, role].includes("main"));
  };
  return closest(parentElement(element), bounds) !== undefined;
}

const isNamed = (element: Element): boolean => accessibleName(element, false) !== "";

function headsRow(header: Element): boolean {
  const scope = keyword(header, "scope") ?? "";
  if (/^(row|col)(group)?$/.test(scope)) return scope.startsWith("row");
  const row = parentElement(header);
  if (!row || parentElement(row)?.name === "thead") return false;
  return childElements(row).some((cell) => cell.name === "td" && textOf(cell) !== "");
}

function isInGrid(cell: Element): boolean {
  const table = ancestor(cell, "table");
  return table !== undefined && ["grid", "treegrid"].includes(explicitRole(table) ?? "");
}

/** The roles whose conditions aria-query gives only in prose, and `<search>`, which it lacks. */
const CONTEXTUAL_ROLES = new Map<string, (element: Element) => string>([
  ["aside", (aside) => (isNamed(aside) || !isInSection(aside, false) ? "complementary" : "generic")],
  ["footer", (footer) => (isInSection(footer, true) ? "generic" : "contentinfo")],
  ["header", (header) => (isInSection(header, true) ? "generic" : "banner")],
  ["img", (image) => (image.attribs.alt === "" && !isNamed(image) ? "presentation" : "img")],
  ["search", () => "search"],
  ["section", (section) => (isNamed(section) ? "region" : "generic")],
  ["select", (select) => (isDropDown(select) ? "combobox" : "listbox")],
  ["td", (cell) => (isInGrid(cell) ? "gridcell" : "cell")],
  ["th", (header) => (headsRow(header) ? "rowheader" : "columnheader")],
]);

type Condition = NonNullable<ARIARoleRelationConcept["attributes"]>[number];

interface Mapping {
  readonly conditions: readonly Condition[];
  readonly role: string;
}

let mappings: Map<string, Mapping[]> | undefined;

/** The mappings of a tag, the most specific first. */
function mappingsOf(tag: string): readonly Mapping[] {
  if (!mappings) {
    mappings = new Map();
    for (const [{ name, attributes = [] }, [role]] of aria().elementRoles.entries())
      addTo(mappings, name, { conditions: attributes, role: role as string });
    for (const list of mappings.values()) list.sort((one, other) => other.conditions.length - one.conditions.length);
  }
  return mappings.get(tag) ?? [];
}

function meets(element: Element, { name, value, constraints = [] }: Condition): boolean {
  // An input always has a type: a missing or unknown one is "text".
  if (name === "type") return fieldType(element) === value;
  return hasAttribute(element, name) !== (constraints as readonly string[]).includes("undefined");
}

function explicitRole(element: Element): string | undefined {
  const role = tokens(element, "role")
    .map((token) => canonical(token.toLowerCase()))
    .find(definitionOf);
  // What can be focused stays exposed, whatever its author says.
  return role === "presentation" && takesFocus(element) ? undefined : role;
}

const roleOf = (element: Element): string | undefined =>
  explicitRole(element) ??
  CONTEXTUAL_ROLES.get(element.name)?.(element) ??
  mappingsOf(element.name).find(({ conditions }) => conditions.every((each) => meets(element, each)))?.role;

/** The elements of an ARIA role, which go by their accessible names. An unknown role is a `TypeError`. */
export function roleKind(given: string): Kind {
  const role = canonical(given);
  const definition = definitionOf(role);
  if (!definition) {
    const known = [...aria().roles.keys()].filter(definitionOf);
    throw new TypeError(`${quote(given)} is no ARIA role that an element can have.${didYouMean(given, known)}`);
  }
  const isNamedByContent = definition.nameFrom?.includes("contents") ?? false;
  return {
    noun: role,
    plural: `Elements with the role ${role}`,
    includes: (element) => roleOf(element) === role,
    isContextual: true,
    names: (element) => [accessibleName(element, isNamedByContent)],
  };
}

/** The tags that can have `role` without saying so. */
export function tagsOfRole(role: string): string[] {
  const concepts = aria().roleElements.get(canonical(role) as ARIARoleDefinitionKey) ?? [];
  return [...new Set(Array.from(concepts, ({ name }) => name))];
}
