import type { Text } from "../dom/text.ts";
import { tidy } from "../dom/text.ts";

export const asText = (text: Text | number): Text => (typeof text === "number" ? String(text) : text);

/** The text that a step or finder looks for. A blank one is in every text, so it would narrow nothing. */
export function textToFind(caller: string, text: Text | number, exact: boolean | undefined): Text {
  if (typeof text === "string" && tidy(text) === "" && !exact)
    throw new TypeError(`${caller}() needs a text to look for, not a blank string.`);
  return asText(text);
}
