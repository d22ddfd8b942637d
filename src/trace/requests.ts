import { ForeignFailure, messageOf } from "../errors/errors.ts";
import { decompress, decompressing } from "../net/content/decompress.ts";
import { eventStreamReader } from "../net/content/event-stream.ts";
import {
  type BodyListener,
  headerOf,
  isEventStream,
  isRedirect,
  type ResponseHead,
  type ResponseHeaders,
  type SentRequest,
  statusLine,
} from "../net/messages.ts";
import type { ResponseRecorder } from "../net/network-recorder.ts";
import { senderOf } from "../net/senders.ts";
import { parseUrl } from "../net/urls.ts";
import { MASK } from "../secrets/masks.ts";
import { now } from "../support/clock.ts";
import { listOf, parseJson } from "../support/objects.ts";
import { bodyFields, jsonFields, queryFields } from "./fields.ts";
import type { Row, Traffic } from "./format.ts";

/** Of a partial response. More than is shown, since it may be compressed. */
const MAX_BODY_BYTES = 256 * 1024;

const FILE_TYPE = /^(image|font|audio|video)\/|css|javascript|wasm/i;

/** Every cookie is masked here, and not only those that are long enough for the register. */
function withoutCookies(name: string, value: string): string {
  if (name === "cookie") return value.replace(/(^|;\s*)([^=;]*=)?[^;]*/g, `$1$2${MASK}`);
  return name === "set-cookie" ? value.replace(/^([^=;]*=)?[^;]*/, `$1${MASK}`) : value;
}

const headerRows = (headers: ResponseHeaders): Row[] =>
  Object.entries(headers).flatMap(([name, values = []]) =>
    listOf(values).map((value): Row => [name, withoutCookies(name, value)]),
  );

/** Calls `onEvent` for each event of a stream. */
function eventReader(onEvent: (name: string, data: string) => void): BodyListener {
  const reader = (): ((chunk: Buffer) => boolean) =>
    eventStreamReader(
      MAX_BODY_BYTES,
      ({ event, data }) => (event || data !== undefined) && onEvent(event || "message", data ?? ""),
    );
  let feed = reader();
  return {
    onData(chunk) {
      if (feed(chunk)) return;
      onEvent("message", "It is too large for the trace.");
      feed = reader();
    },
    onEnd() {},
  };
}

/** What a request tells the log that it is in. */
export interface RequestLog {
  /** It has been answered, or has failed. */
  changed(request: RecordedRequest): void;
  event(url: URL, name: string, data: string): void;
}

/** One request, and as much of its answer as has come. */
export class RecordedRequest implements ResponseRecorder {
  readonly #url: URL;
  readonly #request: SentRequest;
  readonly #log: RequestLog;
  readonly #start = now();
  readonly #chunks: Buffer[] = [];
  #size = 0;
  #end: number | undefined;
  #head: ResponseHead | undefined;
  #events: BodyListener | undefined;
  #error: string | undefined;

  constructor(url: URL, request: SentRequest, log: RequestLog) {
    this.#url = url;
    this.#request = request;
    this.#log = log;
  }

  onHead({ status, statusText, headers }: ResponseHead): void {
    const head = { status, statusText, headers };
    this.#head = head;
    this.#end = now();
    if (isEventStream(head))
      this.#events = decompressing(
        head,
        eventReader((name, data) => this.#log.event(this.#url, name, data)),
      );
    this.#log.changed(this);
  }

  onData(chunk: Buffer): void {
    this.#size += chunk.length;
    if (this.#events) this.#events.onData(chunk);
    else if (this.#size <= MAX_BODY_BYTES && this.#kind !== "page" && this.#kind !== "file") this.#chunks.push(chunk);
  }

  onEnd(error?: Error): void {
    this.#end = now();
    this.#events?.onEnd(error);
    if (!error) return;
    this.#error = messageOf(error instanceof ForeignFailure ? error.cause : error);
    this.#log.changed(this);
  }

  async describe(): Promise<Traffic> {
    const [url, head] = [this.#url, this.#head];
    const { method, headers, body } = this.#request;
    const kind = this.#kind;
    const target = headers["hx-target"] ?? headers["turbo-frame"];
    const fields = [...queryFields(url.search), ...(body ? await bodyFields(headers["content-type"] ?? "", body) : [])];
    const answer = this.#text();
    const json = answer && /json/i.test(this.#type) ? parseJson(answer) : undefined;
    return {
      kind,
      summary: `${method} ${url.origin}${url.pathname}${target ? ` for ${target.includes("#") ? "" : "#"}${target}` : ""}`,
      outcome: this.#error ?? (head ? statusLine(head) + this.#redirection(head) : "no answer yet"),
      isFailure: this.#error !== undefined || (head && head.status >= 400),
      milliseconds: this.#end && this.#end - this.#start,
      fields,
      answerFields: json === undefined ? undefined : jsonFields(json),
      text: json === undefined ? answer : undefined,
      requestHeaders: headerRows(headers),
      responseHeaders: head && headerRows(head.headers),
    };
  }

  get #type(): string {
    return (this.#head && headerOf(this.#head, "content-type")) ?? "";
  }

  get #kind(): Traffic["kind"] {
    const { headers, upgrade } = this.#request;
    const destination = headers["sec-fetch-dest"];
    if (upgrade) return "socket";
    const isFile = destination ? destination !== "empty" : FILE_TYPE.test(this.#type);
    return senderOf(headers) ?? (isFile ? "file" : "fetch");
  }

  #redirection(head: ResponseHead): string {
    const url = isRedirect(head) ? parseUrl(headerOf(head, "location") ?? "", this.#url) : undefined;
    return url ? ` → ${url.origin === this.#url.origin ? "" : url.origin}${url.pathname}${url.search}` : "";
  }

  /** The body of a partial response. A whole page is left out, since the step shows that. */
  #text(): string | undefined {
    if (!this.#head || this.#chunks.length === 0 || !/^text\/|json|xml/i.test(this.#type)) return undefined;
    try {
      const text = decompress({ ...this.#head, body: Buffer.concat(this.#chunks) }, MAX_BODY_BYTES).toString();
      return /^\s*<(!doctype|html)/i.test(text) ? undefined : text;
    } catch {
      return undefined;
    }
  }
}
