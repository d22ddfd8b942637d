import { getBOMEncoding, normalizeEncoding, TextDecoder } from "@exodus/bytes/encoding.js";
import { linesOf, malformedXml } from "../dom/parse-xml.ts";
import { quote } from "../errors/wording.ts";
import { declaredXmlEncoding } from "../net/content/content.ts";

/** "<" as the first character of UTF-16 that has no byte order mark. */
const UNMARKED_UTF_16 = new Map([
  ["3c00", "utf-16le"],
  ["003c", "utf-16be"],
]);

function encodingOf(bytes: Buffer, charset: string | undefined): string {
  const marked = getBOMEncoding(bytes) ?? UNMARKED_UTF_16.get(bytes.toString("hex", 0, 2));
  const declared = declaredXmlEncoding(bytes) ?? "utf-8";
  // Browsers pass over a header that names no encoding.
  const encoding = marked ?? normalizeEncoding(charset ?? "") ?? normalizeEncoding(declared);
  if (!encoding || encoding === "replacement")
    throw malformedXml(1, 1, `${quote(charset ?? declared)} is no known encoding`);
  return encoding;
}

/** The text that decodes before the first fault. A streaming decoder takes every prefix of it and nothing longer. */
function validStart(bytes: Buffer, encoding: string): string {
  let [text, valid, invalid] = ["", 0, bytes.length + 1];
  while (invalid - valid > 1) {
    const middle = (valid + invalid) >>> 1;
    try {
      text = new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, middle), { stream: true });
      valid = middle;
    } catch {
      invalid = middle;
    }
  }
  return text;
}

/** Decodes XML by its byte order mark, else `charset`, else its declaration, else as UTF-8. A wrong byte is a fault. */
export function decodeXml(bytes: Buffer, charset?: string): string {
  const encoding = encodingOf(bytes, charset);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lines = linesOf(validStart(bytes, encoding));
    const reason = `the bytes there are not ${encoding}. Name the real encoding in the declaration or in Content-Type`;
    throw malformedXml(lines.length, [...(lines.at(-1) ?? "")].length + 1, reason);
  }
}
