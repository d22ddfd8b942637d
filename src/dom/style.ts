import type { Element } from "domhandler";
import { setAttribute } from "./mutate.ts";

// A semicolon inside quotes or brackets, as in url("data:…;base64"), ends no declaration.
// One that is never closed runs to the end, as does a comment.
const DECLARATION = /(?:"[^"]*"?|'[^']*'?|\([^)]*\)?|[^;"'(]+)+/g;
const COMMENT = /\/\*.*?(?:\*\/|$)/gs;
const IMPORTANT = /!\s*important$/;

const declarations = (element: Element): string[] =>
  element.attribs.style?.replace(COMMENT, "").match(DECLARATION) ?? [];

const propertyOf = (declaration: string): string => (declaration.split(":", 1)[0] ?? "").trim().toLowerCase();

/** The lower-cased value that the `style` attribute gives a property. */
export function inlineStyle(element: Element, property: string): string | undefined {
  if (!element.attribs.style?.toLowerCase().includes(property)) return undefined;
  const values = declarations(element)
    .filter((declaration) => propertyOf(declaration) === property)
    .map((declaration) =>
      declaration
        .replace(/^[^:]*:?/, "")
        .trim()
        .toLowerCase(),
    )
    .filter(Boolean);
  return (values.findLast((value) => IMPORTANT.test(value)) ?? values.at(-1))?.replace(IMPORTANT, "").trimEnd();
}

/** Sets one property in the `style` attribute, and keeps the others. */
export function setInlineStyle(element: Element, property: string, value: string): void {
  const others = declarations(element)
    .map((declaration) => declaration.trim())
    .filter((declaration) => declaration && propertyOf(declaration) !== property);
  setAttribute(element, "style", `${[...others, `${property}: ${value}`].join("; ")};`);
}
