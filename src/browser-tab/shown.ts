import { readFile } from "node:fs/promises";
import type { Download as BrowserDownload } from "playwright-core";
import type { HtmlDocument } from "../dom/nodes.ts";
import { typeFor } from "../forms/files.ts";
import { requestFailure } from "../net/client/http-client.ts";
import { contentTypeOf } from "../net/content/content.ts";
import { UTF_8 } from "../net/content/encoding.ts";
import type { PageResponse } from "../net/messages.ts";
import { isAllowed } from "../net/origins.ts";
import { isHttp, parseUrl, withoutCredentials } from "../net/urls.ts";
import { type Blank, departed, NOT_VISITED, nothingShown, notRepeated } from "../tab/blank.ts";
import { type Download, downloadOf } from "../tab/download.ts";
import { openResponse } from "../tab/open-response.ts";
import type { Page } from "../tab/page.ts";
import type { Settings } from "../tab/settings.ts";
import type { Context } from "./context.ts";
import type { Report } from "./in-page/protocol.ts";
import type { Outcome } from "./settle.ts";

/** Types whose documents have scripts and links. Of any other, the browser shows a view of its own making. */
const INTERACTIVE = /^(text\/html|application\/xhtml\+xml|image\/svg\+xml)$/;

/** For a document that no server sent, such as one from a service worker. */
const madeUpResponse = (url: URL): PageResponse => ({
  status: 200,
  statusText: "OK",
  headers: { "content-type": "text/html" },
  body: Buffer.alloc(0),
  request: { url, method: "GET" },
});

/** What a tab in a browser tells of itself: its address, its page or why it has none, and its last answer. */
export class Shown {
  url: URL | undefined;
  content: Page | Blank = NOT_VISITED;
  lastResponse: PageResponse | undefined;
  download: Download | undefined;
  readonly #settings: Settings;
  #token: string | undefined;
  /** The address of a download that is already known from its response, and that the browser has yet to report. */
  #claimed: string | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  get page(): Page | undefined {
    return "document" in this.content ? this.content : undefined;
  }

  /** Takes in what has happened. Gives whether the tab has a new document. */
  async update(context: Context, { last, downloadName }: Outcome): Promise<boolean> {
    const { traffic } = context;
    const answer = traffic.takeAnswer();
    const navigated = answer?.purpose === "navigation" ? answer.response : undefined;
    const isNew = last !== undefined && last.token !== this.#token;
    if (navigated) this.download = undefined;
    await this.#noteDownload(context, isNew && last.url !== "about:blank" ? undefined : navigated, downloadName);
    this.#token = last?.token ?? this.#token;
    if (answer) this.lastResponse = answer.response;
    if (last?.url === "about:blank" && !this.url) {
      if (navigated) this.content = nothingShown(navigated, this.download);
    } else if (isNew) {
      await this.#open(context, last);
      if (answer?.purpose !== "swap") this.lastResponse = this.content.response ?? answer?.response;
    } else if (last && this.page && !last.url.startsWith("chrome-error:"))
      this.url = this.page.url = withoutCredentials(new URL(last.url));
    this.page?.caveats.clear();
    for (const caveat of traffic.diagnostics.caveats) this.page?.caveats.add(caveat);
    return isNew;
  }

  async #open(context: Context, report: Report): Promise<void> {
    const { traffic } = context;
    const failed = report.url.startsWith("chrome-error:") ? traffic.failedNavigation : undefined;
    const url = withoutCredentials(failed?.url ?? new URL(report.url));
    const response = traffic.pageAt(withoutCredentials(failed?.url ?? new URL(report.loadedFrom)));
    this.url = url;
    if (failed && !isAllowed(this.#settings, url)) {
      this.content = departed({ unsent: failed, redirect: failed.wasRedirected ? this.lastResponse : undefined });
    } else if (failed && /CACHE_MISS/.test(failed.error)) this.content = notRepeated(failed.method);
    else if (failed && !(response && response.status >= 400)) {
      const reason = /TOO_MANY_REDIRECTS/.test(failed.error)
        ? "too many redirects"
        : `the browser gave up with ${failed.error}`;
      const failure = requestFailure(failed, new Error(reason));
      this.content = { absence: failure.message.replace(/\.$/, "") };
      context.fail(failure);
    } else if (response && (failed || !INTERACTIVE.test(contentTypeOf(response).essence))) {
      const { page, unreadable = "the browser shows no page for it" } = await openResponse(
        response,
        undefined,
        this.#settings.limits.depth,
      );
      this.content = page ? Object.assign(page, { url }) : { absence: unreadable, response };
    } else {
      const document = context.top.mirror?.document as HtmlDocument;
      this.content = { url, document, encoding: UTF_8, response: response ?? madeUpResponse(url), caveats: new Set() };
    }
  }

  async #noteDownload(context: Context, navigated: PageResponse | undefined, name: string | undefined): Promise<void> {
    const { traffic } = context;
    const saved = traffic.download;
    traffic.download = undefined;
    if (saved && saved.url() !== this.#claimed) this.download = await this.#savedBy(context, saved, name);
    else if (navigated) this.download = await downloadOf(navigated, contentTypeOf(navigated), name);
    if (saved || navigated) this.#claimed = !saved && this.download ? navigated?.request.url.href : undefined;
  }

  async #savedBy(context: Context, saved: BrowserDownload, name: string | undefined): Promise<Download | undefined> {
    const path = await context.guard(saved.path().catch(() => undefined));
    const url = parseUrl(saved.url());
    const response = url && isHttp(url) ? context.traffic.pageAt(url) : undefined;
    if (response) return downloadOf(response, contentTypeOf(response), name ?? "");
    const mimeType =
      /^data:([^;,]+)/.exec(saved.url())?.[1] ?? (typeFor(saved.suggestedFilename()) || "application/octet-stream");
    return path ? { name: saved.suggestedFilename(), mimeType, content: await readFile(path) } : undefined;
  }
}
