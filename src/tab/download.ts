import { unescape as percentDecode } from "node:querystring";
import type { ContentType } from "../net/content/content.ts";
import { headerItems, type PageResponse, utf8Header } from "../net/messages.ts";
import { lazyRequire } from "../support/lazy.ts";

/** A response that a browser would save rather than show. */
export interface Download {
  /** The file's name, without any directory that the server put in it. */
  readonly name: string;
  /** The media type, without parameters. */
  readonly mimeType: string;
  readonly content: Buffer;
}

const contentDisposition = lazyRequire<typeof import("content-disposition")>("content-disposition");

function baseName(name: string | undefined): string | undefined {
  const last = name
    ?.split(/[/\\]/)
    .at(-1)
    ?.replace(/\p{Cc}/gu, "_")
    .trim();
  return last && !/^\.+$/.test(last) ? last : undefined;
}

/** An RFC 2047 encoded word in UTF-8, which browsers take in `filename`. */
const ENCODED_WORD = /=\?utf-8\?([bq])\?([^?]*)\?=/gi;

const decodeWord = (_: string, scheme: string, text: string): string =>
  scheme.toLowerCase() === "b"
    ? Buffer.from(text, "base64").toString()
    : percentDecode(text.replaceAll("%", "%25").replaceAll("=", "%").replaceAll("_", " "));

function dispositionOf(response: PageResponse): { isAttachment: boolean; filename?: string | undefined } {
  const [header, ...others] = headerItems(response, "content-disposition");
  if (header === undefined) return { isAttachment: false };
  if (others.some((other) => other !== header)) {
    throw new Error(
      "it has several Content-Disposition values, which Chromium refuses. Is there a comma in a file name without quotes?",
    );
  }
  // Browsers close a quotation that the header leaves open.
  const closed = header.replace(/=\s*"[^"]+$/, '$&"');
  const { type, parameters } = contentDisposition().parse(utf8Header(closed));
  const { filename, "filename*": extended } = parameters;
  return {
    // Any word but "inline" means an attachment.
    isAttachment: /^[\w-]+$/.test(type) && type !== "inline",
    filename: filename && !extended ? percentDecode(filename).replace(ENCODED_WORD, decodeWord) : filename,
  };
}

/** The download that a response is, if it is one. `suggestedName` comes from a link's `download` attribute. */
export function downloadOf(
  response: PageResponse,
  type: ContentType,
  suggestedName: string | undefined,
): Download | undefined {
  const { isAttachment, filename } = dispositionOf(response);
  // Browsers save no error response, whatever it or the link asks for.
  if (response.status >= 400 || !(isAttachment || suggestedName !== undefined || type.kind === "file"))
    return undefined;
  const name = baseName(filename) ?? baseName(suggestedName) ?? baseName(percentDecode(response.request.url.pathname));
  return { name: name ?? "download", mimeType: type.essence, content: response.body };
}
