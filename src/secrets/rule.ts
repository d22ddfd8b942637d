// The one rule that says which names and fields hold secrets.

import { unescape as percentDecode } from "node:querystring";
import type { Element } from "domhandler";
import { keyword } from "../dom/nodes.ts";
import { fieldType, takesText } from "../forms/controls.ts";
import { remembering } from "../support/objects.ts";

// Names are tested in lower case, with a space between their words.
const SURE_NAME =
  /pass ?(word|wd|phrase|code|key)|secret(?!ar)|token|[cx]srf|authorization|credential|(api|access|private|secret|license) ?key|^x .*key$|sess(ion)? ?id|phx (session|static)|\b(pass|pwd?|pin|t?otp|jwt)\b/;
/** Such a name may as well hold a setting or a word, so its value decides. */
const POSSIBLE_NAME = /sess|sid\b|auth(?!or)|key|remember|nonce|ticket|\bsig(nature)?\b|^code$/;
/** The end of a name that only tells about a secret, as `token_type` does. */
const ABOUT =
  /(?<!sess|session) (name|type|label|title|id|count|length|param|header|target|question|hint|url|path|at|in)$/;
const IDENTIFIER = /\b(id|ids|uuid|guid|slug)$/;
const SECRET_AUTOCOMPLETE = /password|one-time-code|cc-number|cc-csc/;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const wordsOf = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^a-z]+/g, " ")
    .trim();

const rank = remembering((name): "sure" | "possible" | undefined => {
  const words = wordsOf(name);
  if (ABOUT.test(words)) return undefined;
  return SURE_NAME.test(words) ? "sure" : POSSIBLE_NAME.test(words) ? "possible" : undefined;
});

/** Whether anything under this name or label is a secret, whatever it looks like. */
export const namesSecret = (name: string): boolean => rank(name) === "sure";

export const mayNameSecret = (name: string): boolean => rank(name) !== undefined;

/** The parts of a cookie or token that an app may show alone, such as the id in a signed `s%3Aid.signature`. */
export const tokensIn = (value: string): string[] =>
  (percentDecode(value).match(/[\w+/-]{16,}/g) ?? []).filter((part) => /\d|[a-z][A-Z]/.test(part));

/** Random text changes between digits and cases at about every second character, and a slug or a name rarely. */
const looksRandom = (value: string): boolean =>
  tokensIn(value).some(
    (part) => !UUID.test(part) && part.split(/(?<=[a-z])[A-Z\d]|(?<=[A-Z])\d|(?<=\d)[a-zA-Z]/).length > part.length / 5,
  );

/** For a value in a header, a query, a form's body, JSON or an attribute. */
export const isSecret = (name: string, value: string): boolean =>
  namesSecret(name) || (mayNameSecret(name) && looksRandom(value));

export function holdsSecret(field: Element, value = ""): boolean {
  const type = fieldType(field);
  const { name = "", id = "" } = field.attribs;
  if (type === "password") return true;
  if (type === "hidden") return isSecret(name || id, value) || (looksRandom(value) && !IDENTIFIER.test(wordsOf(name)));
  if (!takesText(field)) return false;
  return isSecret(name || id, value) || SECRET_AUTOCOMPLETE.test(keyword(field, "autocomplete") ?? "");
}

/** A password such as "admin" or "1234" is also a part of other words, and of paths, tags and selectors. */
export const isPlainWord = (text: string): boolean => /^([A-Z]?[a-z]{1,9}|\d{1,6})$/.test(text);
