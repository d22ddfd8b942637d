import { isUtf8 } from "node:buffer";
import { lazyRequire } from "../../support/lazy.ts";
import type { RawResponse } from "../messages.ts";
import { headerItems, utf8Header } from "../messages.ts";
import { isUtf8Label, legacyEncodings } from "./charsets.ts";

/** A Content-Disposition header. */
export interface Disposition {
  readonly isAttachment: boolean;
  /** As they were sent: a character for each byte. */
  readonly parameters: Readonly<Record<string, string>>;
}

const contentDisposition = lazyRequire<typeof import("content-disposition")>("content-disposition");

export function dispositionOf(response: RawResponse): Disposition | undefined {
  const [header, ...others] = headerItems(response, "content-disposition");
  if (header === undefined) return undefined;
  if (others.some((other) => other !== header)) {
    throw new Error(
      "it has several Content-Disposition values, which Chromium refuses. Is there a comma in a file name without quotes?",
    );
  }
  // Browsers close a quotation that the header leaves open.
  const closed = header.replace(/=\s*"[^"]+$/, '$&"');
  const { type, parameters } = contentDisposition().parse(closed, { extended: false });
  // Any word but "inline" means an attachment.
  return { isAttachment: /^[\w-]+$/.test(type) && type !== "inline", parameters };
}

/** The bytes of a text in which `sign` and two hexadecimal digits stand for one. */
const unescaped = (text: string, sign: "%" | "="): Buffer =>
  Buffer.from(
    text.replace(new RegExp(`${sign}([\\da-f]{2})`, "gi"), (_, hex: string) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    ),
    "latin1",
  );

async function decoded(bytes: Buffer, charset: string): Promise<string | undefined> {
  if (isUtf8Label(charset)) return isUtf8(bytes) ? bytes.toString() : undefined;
  return (await legacyEncodings()).decodeStrictly(bytes, charset);
}

/** RFC 8187's `charset'language'text`. */
const EXTENDED_VALUE = /^([^']+)'[^']*'(.*)$/s;
/** An RFC 2047 encoded word, which browsers take in `filename`. */
const ENCODED_WORD = /(=\?[^?]+\?[bq]\?[^?]*\?=)/i;

async function decodePart(part: string): Promise<string | undefined> {
  if (!ENCODED_WORD.test(part))
    return /[\x80-\xff]/.test(part) ? utf8Header(part) : decoded(unescaped(part, "%"), "utf-8");
  const [, charset = "", scheme = "", text = ""] = part.split("?");
  return decoded(/b/i.test(scheme) ? Buffer.from(text, "base64") : unescaped(text.replaceAll("_", " "), "="), charset);
}

/** The file name that the header gives, unless it cannot be decoded. */
export async function fileNameIn({ parameters }: Disposition): Promise<string | undefined> {
  const [, charset, text] = EXTENDED_VALUE.exec(parameters["filename*"] ?? "") ?? [];
  const extended = charset && text && (await decoded(unescaped(text, "%"), charset));
  if (extended) return extended;
  const parts = await Promise.all((parameters.filename ?? "").trimStart().split(ENCODED_WORD).map(decodePart));
  return parts.includes(undefined) ? undefined : parts.join("");
}
