import { unescape as percentDecode } from "node:querystring";
import type { ContentType } from "../net/content/content.ts";
import { dispositionOf, fileNameIn } from "../net/content/disposition.ts";
import type { PageResponse } from "../net/messages.ts";
import { isHttp } from "../net/urls.ts";

/** A response that a browser would save rather than show. */
export interface Download {
  /** The file's name as Chromium saves it, with `_` for what a name cannot hold. */
  readonly name: string;
  /** The media type, without parameters. */
  readonly mimeType: string;
  readonly content: Buffer;
}

/** The name as Chromium makes it safe for a file system. Empty if nothing is left of it. */
function safeName(name: string): string {
  const safe = name
    .normalize()
    .replace(/^\.+|(?<!\.)\.+$/g, "")
    .replace(/["*/:<>?\\|\p{Cc}\p{Cf}\p{Noncharacter_Code_Point}]|^[\s~]|[\s~]$/gu, "_");
  return /^[-_]*$/.test(safe) ? "" : safe;
}

/** The download that a response is, if it is one. `suggestedName` comes from a link's `download` attribute. */
export async function downloadOf(
  response: PageResponse,
  type: ContentType,
  suggestedName: string | undefined,
): Promise<Download | undefined> {
  const disposition = dispositionOf(response);
  const isSaved = disposition?.isAttachment || suggestedName !== undefined || type.kind === "file";
  // Browsers save no error response, whatever it or the link asks for.
  if (response.status >= 400 || !isSaved) return undefined;
  const { url } = response.request;
  const inUrl = isHttp(url) ? percentDecode(url.pathname.replace(/.*\//, "")) : "";
  const given = disposition && (await fileNameIn(disposition));
  const name = safeName(given || suggestedName || inUrl) || "download";
  return { name, mimeType: type.essence, content: response.body };
}
