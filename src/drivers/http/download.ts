import { unescape as percentDecode } from "node:querystring";
import type { ContentType } from "../../net/content.ts";
import { type PageResponse, utf8Header } from "../../net/messages.ts";
import { lazyRequire } from "../../support/lazy.ts";
import { listOf } from "../../support/objects.ts";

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

/** The download that a response is, if it is one. `suggestedName` comes from a link's `download` attribute. */
export function downloadOf(
  response: PageResponse,
  type: ContentType,
  suggestedName: string | undefined,
): Download | undefined {
  const [header] = listOf(response.headers["content-disposition"] ?? []);
  const disposition = header === undefined ? undefined : contentDisposition().parse(utf8Header(header));
  // Any word but "inline" means an attachment.
  const isAttachment = disposition !== undefined && /^[\w-]+$/.test(disposition.type) && disposition.type !== "inline";
  // Browsers save no error response, whatever it or the link asks for.
  if (response.status >= 400 || !(isAttachment || suggestedName !== undefined || type.kind === "file"))
    return undefined;
  const name =
    baseName(disposition?.parameters.filename) ??
    baseName(suggestedName) ??
    baseName(percentDecode(response.request.url.pathname));
  return { name: name ?? "download", mimeType: type.essence, content: response.body };
}
