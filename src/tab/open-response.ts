import { createText } from "../dom/create.ts";
import { NestingError } from "../dom/depth.ts";
import { metadata } from "../dom/metadata.ts";
import { insert } from "../dom/mutate.ts";
import type { HtmlDocument } from "../dom/nodes.ts";
import { parseDocument } from "../dom/parse.ts";
import { outerHtml } from "../dom/serialize.ts";
import { descendants, parentElement } from "../dom/walk.ts";
import { messageOf } from "../errors/errors.ts";
import { requestFailure } from "../net/client/http-client.ts";
import { type ContentType, contentTypeOf, decodeText } from "../net/content/content.ts";
import type { DecodedText } from "../net/content/encoding.ts";
import { hasNoContent, type PageResponse } from "../net/messages.ts";
import { withoutCredentials } from "../net/urls.ts";
import { onDemand } from "../support/lazy.ts";
import { type Download, downloadOf } from "./download.ts";
import type { Page } from "./page.ts";

/** What a response comes to: at most one of these. With none, the current page stays. */
export interface Opened {
  readonly page?: Page;
  readonly download?: Download;
  /** Why it replaces the current page but gives none to read. */
  readonly unreadable?: string;
}

type Content = Pick<Page, "document" | "encoding">;

/** The end of `<!--$?-->`, React's mark for a `<Suspense>` boundary whose content comes later. Its "<" would slow the search. */
const PENDING_BOUNDARY = Buffer.from("$?-->");

/** Text and JSON are shown in a `<pre>`, as in a browser. */
function textDocument(text: string): HtmlDocument {
  const document = parseDocument("<pre></pre>");
  insert(descendants(document).at(-1) ?? document, createText(text));
  return document;
}

const metaTagsInHead = (document: HtmlDocument): string[] =>
  metadata(document, "meta")
    .filter((meta) => parentElement(meta)?.name === "head")
    .map(outerHtml);

/** Parses HTML, and again if a `<meta>` that the first kilobyte did not show names another encoding. */
function htmlContent(decoded: DecodedText, maxDepth: number): Content {
  const document = parseDocument(decoded.text, maxDepth);
  const corrected = decoded.reconsider?.(metaTagsInHead(document));
  return corrected ? htmlContent(corrected, maxDepth) : { document, encoding: decoded.encoding };
}

const xmlParser = onDemand(() => import("../dom/parse-xml.ts"));
const reactStreaming = onDemand(() => import("./react-streaming.ts"));

/** The document, or why there is none. */
async function contentOf(body: Buffer, type: ContentType, maxDepth: number): Promise<Content | string> {
  const decoded = await decodeText(body, type);
  if (type.kind === "html") return htmlContent(decoded, maxDepth);
  const { text, encoding } = decoded;
  if (type.kind !== "xml") return { document: textDocument(text), encoding };
  const { parseXmlPage } = await xmlParser();
  try {
    return { document: parseXmlPage(text, maxDepth), encoding };
  } catch (error) {
    if (error instanceof NestingError) throw error;
    return messageOf(error)
      .replace(/^Malformed/, "the response is malformed")
      .replace(/\.$/, "");
  }
}

/** Does with a navigation's response what a browser does. */
export async function openResponse(
  response: PageResponse,
  downloadName: string | undefined,
  maxDepth: number,
): Promise<Opened> {
  // A link's `download` that fails does so in the list of downloads.
  if (hasNoContent(response) || (downloadName !== undefined && response.status >= 400)) return {};
  try {
    const type = contentTypeOf(response);
    const download = await downloadOf(response, type, downloadName);
    if (download) return { download };
    const content = await contentOf(response.body, type, maxDepth);
    if (typeof content === "string") return { unreadable: content };
    const { document, encoding } = content;
    const page: Page = {
      url: withoutCredentials(response.request.url),
      document,
      encoding,
      response,
      caveats: new Set(),
    };
    if (response.body.includes(PENDING_BOUNDARY)) (await reactStreaming()).placeStreamedContent(page);
    return { page };
  } catch (error) {
    throw requestFailure(response.request, error);
  }
}
