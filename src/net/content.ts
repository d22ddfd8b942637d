import { MIMEType } from "node:util";
import { listOf } from "../support/objects.ts";
import { isUtf8Label, legacyEncodings } from "./charsets.ts";
import { type Encoding, UTF_8 } from "./encoding.ts";
import { headerOf, type RawResponse } from "./messages.ts";

/** How a browser treats a response: one of three kinds of page, or a file to save. */
export type ContentKind = "html" | "xml" | "text" | "file";

export interface ContentType {
  /** Such as `text/html`. */
  readonly essence: string;
  readonly charset: string | undefined;
  readonly kind: ContentKind;
}

const HTML_START =
  /^[\t\n\f\r ]*<(!doctype html|html|head|script|iframe|h1|div|font|table|a|style|title|b|body|br|p|!--)/i;
const UNKNOWN_TYPES = new Set(["unknown/unknown", "application/unknown", "*/*"]);
/** Text that browsers save rather than show. */
const SAVED_TEXT =
  /^text\/(x-)?(csv|tsv|comma-separated-values|tab-separated-values|calendar|vcalendar|vcard|vcf|rtf)$/;

const isBinaryByte = (byte: number): boolean => byte < 0x20 && ![0x09, 0x0a, 0x0c, 0x0d, 0x1b].includes(byte);

const hasUtf16Mark = (body: Buffer): boolean => body.length > 1 && [0xfffe, 0xfeff].includes(body.readUInt16BE(0));

function parseType(header: string): MIMEType | undefined {
  try {
    return new MIMEType(header);
  } catch {
    return undefined;
  }
}

/** The MIME Sniffing standard's rules for a response of unknown type, as far as they tell pages from files. */
function sniffType(response: RawResponse): string {
  const start = response.body.subarray(0, 1445);
  const text = start.toString("latin1");
  if (headerOf(response, "x-content-type-options")?.toLowerCase() !== "nosniff") {
    if (HTML_START.test(text)) return "text/html";
    if (/^[\t\n\f\r ]*<\?xml/.test(text)) return "text/xml";
  }
  if (text.startsWith("%PDF-")) return "application/pdf";
  return hasUtf16Mark(start) || !start.some(isBinaryByte) ? "text/plain" : "application/octet-stream";
}

function kindOf(essence: string): ContentKind {
  if (essence === "text/html") return "html";
  if (/[/+]xml$/.test(essence)) return "xml";
  if (/[/+]json$|\/javascript$/.test(essence)) return "text";
  return essence.startsWith("text/") && !SAVED_TEXT.test(essence) ? "text" : "file";
}

export function contentTypeOf(response: RawResponse): ContentType {
  const declared = listOf(response.headers["content-type"] ?? [])
    .map(parseType)
    .findLast((type) => type && !UNKNOWN_TYPES.has(type.essence));
  const essence = declared?.essence ?? sniffType(response);
  return { essence, charset: declared?.params.get("charset") ?? undefined, kind: kindOf(essence) };
}

function declaredXmlEncoding(body: Buffer): string | undefined {
  const label = /^<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']/.exec(body.toString("latin1", 0, 200))?.[1];
  // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
  return label?.toLowerCase().startsWith("utf-16") ? undefined : label;
}

/** A response's text, and the encoding that its links and forms use. */
export async function decodeText(body: Buffer, type: ContentType): Promise<{ text: string; encoding: Encoding }> {
  const defaultsToUtf8 = type.kind === "xml" || type.essence.endsWith("json");
  const charset = type.charset ?? (type.kind === "xml" ? declaredXmlEncoding(body) : undefined);
  if (!hasUtf16Mark(body) && (charset === undefined ? defaultsToUtf8 : isUtf8Label(charset))) {
    const hasMark = body[0] === 0xef && body[1] === 0xbb && body[2] === 0xbf;
    return { text: body.toString("utf8", hasMark ? 3 : 0), encoding: UTF_8 };
  }
  const { decodeLegacy } = await legacyEncodings();
  return decodeLegacy(body, charset, type.kind === "html", defaultsToUtf8 ? "UTF-8" : "windows-1252");
}
