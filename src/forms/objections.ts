import type { Element } from "domhandler";
import { quote } from "../errors/wording.ts";
import { fieldType, isReadOnly } from "./controls.ts";
import { isMultiple } from "./options.ts";
import { expectedFormat } from "./sanitize.ts";

// Each says why a person could not give a field some value, in words that follow the field's name.

export function objectionToText(field: Element, text: string): string | undefined {
  if (isReadOnly(field)) return "is read-only";
  const example = expectedFormat(field, text);
  return (
    example && `has type=${fieldType(field)} and cannot hold ${quote(text)}. It takes a value such as ${quote(example)}`
  );
}

export const objectionToFiles = (field: Element, count: number): string | undefined =>
  count > 1 && !isMultiple(field) ? `takes one file, not ${count}: it has no "multiple" attribute` : undefined;

export const objectionToOptions = (select: Element, count: number): string | undefined =>
  count !== 1 && !isMultiple(select) ? `takes one option, not ${count}: it has no "multiple" attribute` : undefined;
