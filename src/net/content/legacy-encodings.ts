import { labelToName, legacyHookDecode } from "@exodus/bytes/encoding.js";
import { percentEncodeAfterEncoding } from "@exodus/bytes/whatwg.js";
import sniff from "html-encoding-sniffer";
import { type DecodedText, type Encoding, UTF_8 } from "./encoding.ts";

const FORM_SET = " !\"#$%&'()+,/:;<=>?@[\\]^`{|}~";
const QUERY_SET = " \"#'<>";
const NEVER_SENT = new Set(["UTF-8", "UTF-16LE", "UTF-16BE", "replacement"]);

const firstKnown = (labels: readonly string[]): string | undefined =>
  labels.map((label) => labelToName(label)).find(Boolean) ?? undefined;

/** The first of the labels that names an encoding, as one to send in. */
export function outputEncoding(labels: readonly string[]): Encoding {
  const name = firstKnown(labels);
  if (!name || NEVER_SENT.has(name)) return UTF_8;
  const formEncode = (text: string): string => percentEncodeAfterEncoding(name, text, FORM_SET, true);
  const toByte = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return {
    name,
    // The library writes `&#N;` only in its percent-encoder, so the bytes are read back from that.
    encode: (text) => Buffer.from(percentEncodeAfterEncoding(name, text, "%").replace(/%(..)/g, toByte), "latin1"),
    formEncode: (pairs) => pairs.map((pair) => pair.map(formEncode).join("=")).join("&"),
    queryEncode: (query) => percentEncodeAfterEncoding(name, query, QUERY_SET),
  };
}

const decodeAs = (bytes: Uint8Array, name: string): DecodedText => ({
  text: legacyHookDecode(bytes, name.toLowerCase()),
  encoding: outputEncoding([name]),
});

/** The encoding that a byte order mark or an early `<meta>` names, or `""`. */
const markedEncoding = (bytes: Uint8Array): string => sniff(bytes, { defaultEncoding: "" });

/** Decodes by byte order mark, else `charset`, else `<meta>` (in HTML only), else the first known of `fallbacks`. */
export function decodeLegacy(
  bytes: Uint8Array,
  charset: string | undefined,
  isHtml: boolean,
  fallbacks: readonly string[],
): DecodedText {
  const certain = sniff(bytes, { transportLayerEncodingLabel: charset, xml: true, defaultEncoding: "" });
  const name = certain || (isHtml && markedEncoding(bytes)) || (firstKnown(fallbacks) ?? "UTF-8");
  if (certain || !isHtml) return decodeAs(bytes, name);
  return {
    ...decodeAs(bytes, name),
    reconsider(metaTags) {
      const named = metaTags.map((tag) => markedEncoding(Buffer.from(tag))).find(Boolean);
      return named && named !== name ? decodeAs(bytes, named) : undefined;
    },
  };
}

/** Undefined if the label names no encoding, or the bytes do not fit it. */
export function decodeStrictly(bytes: Uint8Array, label: string): string | undefined {
  const name = labelToName(label);
  const text = name ? legacyHookDecode(bytes, name.toLowerCase()) : undefined;
  return text?.includes("\ufffd") ? undefined : text;
}
