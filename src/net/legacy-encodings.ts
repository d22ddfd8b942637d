import { labelToName, legacyHookDecode } from "@exodus/bytes/encoding.js";
import { percentEncodeAfterEncoding } from "@exodus/bytes/whatwg.js";
import sniff from "html-encoding-sniffer";
import { type Encoding, UTF_8 } from "./encoding.ts";

const FORM_SET = " !\"#$%&'()+,/:;<=>?@[\\]^`{|}~";
const QUERY_SET = " \"#'<>";
const NEVER_SENT = new Set(["UTF-8", "UTF-16LE", "UTF-16BE", "replacement"]);

/** The first of the labels that names an encoding, as one to send in. */
export function outputEncoding(labels: readonly string[]): Encoding {
  const name = labels.map((label) => labelToName(label)).find(Boolean);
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

/** Decodes by byte order mark, else `charset`, else `<meta>` (in HTML only), else `fallback`. */
export function decodeLegacy(
  bytes: Uint8Array,
  charset: string | undefined,
  isHtml: boolean,
  fallback: string,
): { text: string; encoding: Encoding } {
  const name = sniff(bytes, { transportLayerEncodingLabel: charset, xml: !isHtml, defaultEncoding: fallback });
  return { text: legacyHookDecode(bytes, name.toLowerCase()), encoding: outputEncoding([name]) };
}
