import { clip } from "../../errors/wording.ts";
import { isPlainObject } from "../../support/objects.ts";

export type JsonObject = Record<string, unknown>;

export const shownJson = (value: unknown): string => clip(JSON.stringify(value) ?? "nothing");

/** For a part of a message that does not have the protocol's shape. The socket reports it as a `LiveError`. */
export function malformed(what: string, value: unknown): never {
  throw new Error(`${what} is malformed: ${shownJson(value)}`);
}

export const asObject = (what: string, value: unknown): JsonObject =>
  isPlainObject(value) ? value : malformed(what, value);

export const asArray = (what: string, value: unknown): unknown[] =>
  Array.isArray(value) ? value : malformed(what, value);

export const asString = (what: string, value: unknown): string =>
  typeof value === "string" ? value : malformed(what, value);

export const asStrings = (what: string, value: unknown): string[] =>
  asArray(what, value).map((item) => asString(what, item));
