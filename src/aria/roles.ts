import type { ARIARoleDefinitionKey, ARIARoleRelationConcept } from "aria-query";
import type { Element } from "domhandler";
import { hasAttribute, keyword, SVG_NAMESPACE, tokens } from "../dom/nodes.ts";
import { textOf } from "../dom/read-text.ts";
import { flatClosest, flatParent } from "../dom/shadow.ts";
import { ancestor, childElements, parentElement } from "../dom/walk.ts";
import { fieldType } from "../forms/controls.ts";
import { isDropDown } from "../forms/options.ts";
import { lazyRequire } from "../support/lazy.ts";
import { addTo } from "../support/objects.ts";
import { accessibleName } from "./accessible-name.ts";
import { declaredRole, resistsPresentation } from "./attributes.ts";

const aria = lazyRequire<typeof import("aria-query")>("aria-query");

const SYNONYMS = new Map([
  ["directory", "list"],
  ["image", "img"],
  ["none", "presentation"],
]);

export const canonicalRole = (role: string): string => SYNONYMS.get(role) ?? role;

export function definitionOf(
  role: string,
): { readonly abstract: boolean; readonly nameFrom?: string[]; readonly props: object } | undefined {
  const definition = aria().roles.get(role as ARIARoleDefinitionKey);
  return definition?.abstract ? undefined : definition;
}

const SECTIONS = new Set(["article", "aside", "nav", "section"]);
const SECTION_ROLES = new Set(["article", "complementary", "navigation", "region"]);

function isInSection(element: Element, orMain: boolean): boolean {
  const bounds = (outer: Element): boolean => {
    const role = declaredRole(outer);
    return SECTIONS.has(outer.name) || SECTION_ROLES.has(role ?? "") || (orMain && [outer.name, role].includes("main"));
  };
  return flatClosest(flatParent(element), bounds) !== undefined;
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

/** The roles whose conditions aria-query gives only in prose, and those that it lacks. */
const CONTEXTUAL_ROLES = new Map<string, (element: Element) => string>([
  ["form", (form) => (isNamed(form) || hasAttribute(form, "name") ? "form" : "generic")],
  ["aside", (aside) => (isNamed(aside) || !isInSection(aside, false) ? "complementary" : "generic")],
  ["footer", (footer) => (isInSection(footer, true) ? "generic" : "contentinfo")],
  ["header", (header) => (isInSection(header, true) ? "generic" : "banner")],
  ["hgroup", () => "group"],
  [
    "img",
    (image) =>
      image.attribs.alt === "" && !resistsPresentation(image) && !image.attribs.title ? "presentation" : "img",
  ],
  ["s", () => "deletion"],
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

/** A landmark of these kinds needs a name. Without one, the next word of `role` counts. */
const NAMED_LANDMARKS = new Set(["form", "region"]);

function explicitRole(element: Element): string | undefined {
  const role = tokens(element, "role")
    .map((token) => canonicalRole(token.toLowerCase()))
    .find((token) => definitionOf(token) && (!NAMED_LANDMARKS.has(token) || isNamed(element)));
  return role === "presentation" && resistsPresentation(element) ? undefined : role;
}

const TABLE_PARTS = new Set(["caption", "tbody", "td", "tfoot", "th", "thead", "tr"]);
const LISTS = new Set(["menu", "ol", "ul"]);

/** Whether it is a part of a table or list that its author has made something else. */
function hasLostItsWhole(element: Element): boolean {
  const isItem = element.name === "li";
  if (!isItem && !TABLE_PARTS.has(element.name)) return false;
  const whole = isItem ? flatParent(element) : ancestor(element, "table");
  const role = whole && (!isItem || LISTS.has(whole.name)) ? explicitRole(whole) : undefined;
  return role !== undefined && !(isItem ? ["list"] : ["table", "grid", "treegrid"]).includes(role);
}

const SVG_SHAPE = /^(circle|ellipse|line|path|polygon|polyline|rect)$/;

/** SVG's elements have a role only if they are links or have a name. */
function svgRole(element: Element): string | undefined {
  const { name } = element;
  if (name === "a" && (hasAttribute(element, "href") || hasAttribute(element, "xlink:href"))) return "link";
  const role =
    name === "svg" || name === "image" ? "img" : name === "g" ? "group" : SVG_SHAPE.test(name) && "graphics-symbol";
  return role && isNamed(element) ? role : undefined;
}

function implicitRole(element: Element): string | undefined {
  if (element.namespace === SVG_NAMESPACE) return svgRole(element);
  if (hasLostItsWhole(element)) return "presentation";
  return (
    CONTEXTUAL_ROLES.get(element.name)?.(element) ??
    mappingsOf(element.name).find(({ conditions }) => conditions.every((each) => meets(element, each)))?.role
  );
}

export const roleOf = (element: Element): string | undefined => explicitRole(element) ?? implicitRole(element);

/** The roles that an element can have. */
export const knownRoles = (): string[] => [...aria().roles.keys()].filter(definitionOf);

/** The tags that can have `role` without saying so. */
export function tagsOfRole(role: string): string[] {
  const concepts = aria().roleElements.get(canonicalRole(role) as ARIARoleDefinitionKey) ?? [];
  return [...new Set(Array.from(concepts, ({ name }) => name))];
}
