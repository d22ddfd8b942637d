import type { Element } from "domhandler";
import { setAttribute } from "./mutate.ts";
import { isCssWide } from "./style-properties.ts";

// A semicolon inside quotes or brackets, as in url("data:…;base64"), ends no declaration.
// One that is never closed runs to the end, as does a comment.
const DECLARATION = /(?:"[^"]*"?|'[^']*'?|\([^)]*\)?|[^;"'(]+)+/g;
const COMMENT = /\/\*.*?(?:\*\/|$)/gs;
const IMPORTANT = /! ?important ?$/;

const declarations = (element: Element): string[] =>
  element.attribs.style?.replace(COMMENT, " ").match(DECLARATION) ?? [];

const propertyOf = (declaration: string): string => (declaration.split(":", 1)[0] ?? "").trim().toLowerCase();

/** What a function such as `var()` gives is not known until the cascade is, so a browser keeps its declaration. */
const SUBSTITUTION = /\b(var|env|attr|if)\(/;

/** The lower-cased value that the `style` attribute gives a property. As in a browser, an invalid one is passed over. */
export function inlineStyle(element: Element, property: string, valid: RegExp): string | undefined {
  if (!element.attribs.style?.toLowerCase().includes(property)) return undefined;
  let winner: { value: string; isImportant: boolean } | undefined;
  for (const declaration of declarations(element)) {
    if (propertyOf(declaration) !== property) continue;
    const written = declaration
      .replace(/^[^:]*:?/, "")
      .replace(/[\t\n\f\r ]+/g, " ")
      .toLowerCase();
    const value = written.replace(IMPORTANT, "").replace(/^ | $/g, "");
    const isImportant = IMPORTANT.test(written);
    const isValid = valid.test(value) || isCssWide(value) || SUBSTITUTION.test(value);
    if (isValid && (isImportant || !winner?.isImportant)) winner = { value, isImportant };
  }
  return winner?.value;
}

/** Sets one property in the `style` attribute, and keeps the others. */
export function setInlineStyle(element: Element, property: string, value: string): void {
  const others = declarations(element)
    .map((declaration) => declaration.trim())
    .filter((declaration) => declaration && propertyOf(declaration) !== property);
  setAttribute(element, "style", `${[...others, `${property}: ${value}`].join("; ")};`);
}
