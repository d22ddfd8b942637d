// URLs, HTML and JSON each escape characters in several ways, and quote one another. So texts are unescaped to find
// a secret in them, and no list of its spellings is made.

import { unescape as percentDecode } from "node:querystring";
import { decodeHTMLStrict } from "entities/decode";
import { parseJson } from "../support/objects.ts";

/** Such as a twice-encoded address in JSON in a tag, in the JSON of a trace. */
const MAX_LAYERS = 5;

const NEXT_BYTE = String.raw`%[89ab][\da-f]`;
/** One character each. */
const ESCAPE = new RegExp(
  [
    String.raw`\+|%[0-7][\da-f]|%[cd][\da-f]${NEXT_BYTE}|%e[\da-f](?:${NEXT_BYTE}){2}|%f[0-4](?:${NEXT_BYTE}){3}`,
    String.raw`&#?\w{2,12};`,
    String.raw`\\(?:u[\da-f]{4}|x[\da-f]{2}|["'\\/bfnrt])`,
  ].join("|"),
  "gi",
);

function characterFor(escaped: string): string {
  if (escaped === "+") return " ";
  if (escaped.startsWith("%")) return percentDecode(escaped);
  if (escaped.startsWith("&")) return decodeHTMLStrict(escaped);
  return escaped === "\\'" ? "'" : String(parseJson(`"${escaped.replace("x", "u00")}"`, escaped));
}

/** `text`, and what it is after each round of unescaping that changes it. */
export function layersOf(text: string): string[] {
  const layers = [text];
  for (let outer = text; layers.length <= MAX_LAYERS; ) {
    const inner = outer.replace(ESCAPE, characterFor);
    if (inner === outer) break;
    layers.push(inner);
    outer = inner;
  }
  return layers;
}

/** For each position in the layer below `text`, up to its end, the position in `text`. */
export function originsIn(text: string): Uint32Array {
  const origins = new Uint32Array(text.length + 1);
  let [inner, outer] = [0, 0];
  for (const { 0: escaped, index } of text.matchAll(ESCAPE)) {
    while (outer < index) origins[inner++] = outer++;
    for (let count = characterFor(escaped).length; count > 0; count--) origins[inner++] = index;
    outer += escaped.length;
  }
  while (outer <= text.length) origins[inner++] = outer++;
  return origins;
}
