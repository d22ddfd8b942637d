import { Text } from "domhandler";
import { insert } from "../../dom/mutate.ts";
import type { HtmlDocument } from "../../dom/nodes.ts";
import { NestingError, parseDocument } from "../../dom/parse.ts";
import { descendants } from "../../dom/walk.ts";
import { messageOf } from "../../errors/errors.ts";
import { type ContentKind, contentTypeOf, decodeText } from "../../net/content.ts";
import { requestFailure } from "../../net/http-client.ts";
import type { PageResponse } from "../../net/messages.ts";
import { withoutCredentials } from "../../net/urls.ts";
import type { Page } from "../page.ts";
import { type Download, downloadOf } from "./download.ts";

/** What a response comes to: at most one of these. With none, the current page stays. */
export interface Opened {
  readonly page?: Page;
  readonly download?: Download;
  /** Why it replaces the current page but gives none to read. */
  readonly unreadable?: string;
}

/** Text and JSON are shown in a `<pre>`, as in a browser. */
function textDocument(text: string): HtmlDocument {
  const document = parseDocument("<pre></pre>");
  insert(descendants(document).at(-1) ?? document, new Text(text));
  return document;
}

async function documentFor(kind: ContentKind, text: string, maxDepth: number): Promise<HtmlDocument> {
  if (kind === "html") return parseDocument(text, maxDepth);
  return kind === "xml" ? (await import("../../dom/parse-xml.ts")).parseXmlPage(text, maxDepth) : textDocument(text);
}

/** Does with a navigation's response what a browser does. */
export async function openResponse(
  response: PageResponse,
  downloadName: string | undefined,
  maxDepth: number,
): Promise<Opened> {
  if (response.status === 204 || response.status === 205) return {};
  const type = contentTypeOf(response);
  const download = downloadOf(response, type, downloadName);
  if (download) return { download };
  const { text, encoding } = await decodeText(response.body, type);
  try {
    const document = await documentFor(type.kind, text, maxDepth);
    return { page: { url: withoutCredentials(response.request.url), document, encoding, response } };
  } catch (error) {
    if (error instanceof NestingError || type.kind !== "xml") throw requestFailure(response.request, error);
    return {
      unreadable: `the response is malformed XML. ${messageOf(error).split("\n", 2).join(" ").replace(/[.:]$/, "")}`,
    };
  }
}
