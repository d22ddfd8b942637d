import { unescape as percentDecode } from "node:querystring";

const formEncode = (text: string): string => new URLSearchParams({ "": text }).toString().slice(1);

/** The ways in which a URL, a message or a page that quotes its request may spell a text. */
export function spellings(text: string): string[] {
  const inQuery = Object.assign(new URL("http://localhost"), { search: `=${text}` }).search.slice(2);
  const inJson = JSON.stringify(text).slice(1, -1);
  return [
    text,
    text.trim().replace(/\s+/g, " ").normalize(),
    inJson,
    JSON.stringify(inJson).slice(1, -1),
    formEncode(text),
    encodeURIComponent(text.toWellFormed()),
    inQuery,
  ];
}

/** The parts of a cookie or token that an app may show alone, such as the id in a signed `s%3Aid.signature`. */
export const tokensIn = (credential: string): string[] =>
  (percentDecode(credential).match(/[\w+/-]{16,}/g) ?? []).filter((part) => /\d/.test(part) || /[a-z][A-Z]/.test(part));
