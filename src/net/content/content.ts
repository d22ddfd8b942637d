import { MIMEType } from "node:util";
import { remembering } from "../../support/objects.ts";
import { headerItems, type RawResponse } from "../messages.ts";
import { isUtf8Label, legacyEncodings } from "./charsets.ts";
import { type DecodedText, UTF_8 } from "./encoding.ts";

/** How a browser treats a response: one of three kinds of page, or a file to save. */
export type ContentKind = "html" | "xml" | "text" | "file";

export interface ContentType {
  /** Such as `text/html`. */
  readonly essence: string;
  readonly charset: string | undefined;
  readonly kind: ContentKind;
}

const SNIFFED_BYTES = 1445;
const HTML_START =
  /^[\t\n\f\r ]*<(!doctype html|html|head|script|iframe|h1|div|font|table|a|style|title|b|body|br|p|!--)/i;
const UNKNOWN_TYPES = new Set(["unknown/unknown", "application/unknown", "*/*"]);
/** Text that browsers save rather than show. */
const SAVED_TEXT =
  /^text\/(x-)?(csv|tsv|comma-separated-values|tab-separated-values|calendar|vcalendar|vcard|vcf|rtf)$/;

const isBinaryByte = (byte: number): boolean => byte < 0x20 && ![0x09, 0x0a, 0x0c, 0x0d, 0x1b].includes(byte);

const hasUtf16Mark = (body: Buffer): boolean => body.length > 1 && [0xfffe, 0xfeff].includes(body.readUInt16BE(0));

const isBinary = (start: Buffer): boolean => !hasUtf16Mark(start) && start.some(isBinaryByte);

const forbidsSniffing = (response: RawResponse): boolean =>
  headerItems(response, "x-content-type-options")[0]?.toLowerCase() === "nosniff";

const parseType = remembering((item): { readonly essence: string; readonly charset: string | null } | undefined => {
  try {
    // Chromium ends the type at a space, as in "text/html charset=utf-8".
    const { essence, params } = new MIMEType(item.replace(/^([^\s;]*)[^;]*/, "$1"));
    return { essence, charset: params.get("charset") };
  } catch {
    return undefined;
  }
});

/** The MIME Sniffing standard's rules for a response of unknown type, as far as they tell pages from files. */
function sniffType(response: RawResponse): string {
  const start = response.body.subarray(0, SNIFFED_BYTES);
  const text = start.toString("latin1");
  if (!forbidsSniffing(response)) {
    if (HTML_START.test(text)) return "text/html";
    if (/^[\t\n\f\r ]*<\?xml/.test(text)) return "text/xml";
  }
  if (text.startsWith("%PDF-")) return "application/pdf";
  return isBinary(start) ? "application/octet-stream" : "text/plain";
}

function kindOf(essence: string): ContentKind {
  if (essence === "text/html") return "html";
  if (/[/+]xml$/.test(essence)) return "xml";
  if (/[/+]json$|\/javascript$/.test(essence)) return "text";
  return essence.startsWith("text/") && !SAVED_TEXT.test(essence) ? "text" : "file";
}

/** Fetch's "extract a MIME type": the last valid one, with the charset of an earlier one of the same essence. */
function declaredType(response: RawResponse): { essence?: string; charset?: string } {
  let essence: string | undefined;
  let charset: string | undefined;
  for (const type of headerItems(response, "content-type").map(parseType)) {
    if (!type || UNKNOWN_TYPES.has(type.essence)) continue;
    charset = type.charset ?? (type.essence === essence ? charset : undefined);
    essence = type.essence;
  }
  return { essence, charset };
}

export function contentTypeOf(response: RawResponse): ContentType {
  const { essence = sniffType(response), charset } = declaredType(response);
  // Servers call any file text/plain, so browsers look for themselves.
  const isMislabelled =
    essence === "text/plain" &&
    !/^utf-16/i.test(charset ?? "") &&
    !forbidsSniffing(response) &&
    isBinary(response.body.subarray(0, SNIFFED_BYTES));
  return { essence, charset, kind: isMislabelled ? "file" : kindOf(essence) };
}

export function declaredXmlEncoding(body: Buffer): string | undefined {
  const label = /^<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']/.exec(body.toString("latin1", 0, 200))?.[1];
  // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
  return label?.toLowerCase().startsWith("utf-16") ? "utf-8" : label;
}

/** Without its byte order mark. */
export const utf8Text = (body: Buffer): string =>
  body.toString("utf8", body[0] === 0xef && body[1] === 0xbb && body[2] === 0xbf ? 3 : 0);

export async function decodeText(body: Buffer, { essence, charset, kind }: ContentType): Promise<DecodedText> {
  const unlabelled = kind === "xml" || essence.endsWith("json") ? "utf-8" : "windows-1252";
  const fallback = (!isUtf8Label(charset) && kind !== "text" && declaredXmlEncoding(body)) || unlabelled;
  if (!hasUtf16Mark(body) && isUtf8Label(charset ?? (kind === "html" ? undefined : fallback)))
    return { text: utf8Text(body), encoding: UTF_8 };
  return (await legacyEncodings()).decodeLegacy(body, charset, kind === "html", [fallback, unlabelled]);
}

/** A style sheet's text: by its byte order mark, else the header's charset, else its `@charset`, else `fallback`. */
export async function decodeCss(response: RawResponse, fallback = UTF_8.name): Promise<string> {
  const { body } = response;
  const { charset } = declaredType(response);
  const declared = /^@charset "([^"]*)";/.exec(body.toString("latin1", 0, 1024))?.[1]?.replace(/^utf-16.*/i, "utf-8");
  if (!hasUtf16Mark(body) && isUtf8Label(charset ?? declared ?? fallback)) return utf8Text(body);
  return (await legacyEncodings()).decodeLegacy(body, charset, false, [declared ?? fallback, fallback]).text;
}
