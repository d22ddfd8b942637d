import { STATUS_CODES } from "node:http";

export interface RequestBody {
  readonly type: string | undefined;
  readonly bytes: Buffer;
}

/** Whoever waits for the head of a standing stream, which has no time-out once it is asked for. */
export interface HeadWaiter {
  readonly signal: AbortSignal;
  onSent(): void;
}

/** A request, before its headers are worked out. */
export interface PageRequest {
  readonly url: URL;
  readonly method: string;
  readonly body?: RequestBody | undefined;
  /** Headers of this request alone, by lower-case name. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** The URL of the page that started it. A typed address has none. */
  readonly initiator?: URL | undefined;
  /** What Referer is cut from. A redirect can only shorten it. */
  readonly referrer?: URL | undefined;
  readonly referrerPolicy?: string | undefined;
  /** Set if it is no navigation: `"empty"` for a script's request, or what is loaded. */
  readonly destination?: "empty" | "script" | "style" | undefined;
  /** If the answer is an event stream, its body is left open. */
  readonly mayStream?: boolean | undefined;
  /** It asks for a stream that is to stand open, and whose head may come with its first event. */
  readonly isStanding?: boolean | undefined;
  readonly waiter?: HeadWaiter | undefined;
  /** A script made it by itself, and `status` does not tell of it. */
  readonly isIncidental?: boolean | undefined;
  /** No person's action started it: a refresh, for one. */
  readonly automatic?: boolean | undefined;
  /** True for a reload, false for a return through history, and unset for a new navigation. */
  readonly reload?: boolean | undefined;
}

/** A GET that is no part of what the visitor does, with bounds of its own. */
export interface AsideRequest {
  readonly url: URL;
  /** Whether it carries the visitor's cookies. */
  readonly withCookies: boolean;
  readonly maxBytes: number;
  readonly timeout: number;
}

/** A request as it goes out, less its address. */
export interface SentRequest {
  readonly method: string;
  readonly headers: Record<string, string>;
  readonly body: Buffer | null;
  readonly upgrade?: string;
}

/** Response headers by lower-case name. A header that came several times is an array; `set-cookie` always is. */
export type ResponseHeaders = Readonly<Record<string, string | string[] | undefined>>;

export interface RawResponse {
  readonly status: number;
  readonly statusText: string;
  readonly headers: ResponseHeaders;
  readonly body: Buffer;
}

export type ResponseHead = Omit<RawResponse, "body">;

/** A decompressed response, with the request that it answers: the last of its redirects. */
export interface PageResponse extends RawResponse {
  readonly request: PageRequest;
  /** The body of an event stream. */
  readonly open?: OpenBody | undefined;
}

export interface BodyListener {
  onData(chunk: Buffer): void;
  /** The error's message completes "GET /path failed: …". */
  onEnd(error?: Error): void;
}

/** A body that is still coming. It keeps no process alive. */
export interface OpenBody {
  /** The listener also gets what has come before. */
  listen(listener: BodyListener): void;
  close(): void;
}

const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);

export const isRedirect = ({ status, headers }: Pick<RawResponse, "status" | "headers">): boolean =>
  REDIRECT_STATUSES.has(status) && Boolean(headers.location);

/** Whether a browser has nothing to show for the response, and stays on its page. */
export const hasNoContent = ({ status }: Pick<RawResponse, "status">): boolean =>
  status === 204 || status === 205 || status === 304;

export const statusLine = ({ status, statusText }: ResponseHead): string =>
  `${status} ${statusText || STATUS_CODES[status] || ""}`.trim();

export const isEventStream = (head: ResponseHead): boolean =>
  head.status === 200 && /^text\/event-stream/i.test(headerOf(head, "content-type") ?? "");

/** The comma-separated items of a header, as Fetch's "get, decode, and split" has them. */
export const headerItems = (response: Pick<RawResponse, "headers">, name: string): string[] =>
  headerOf(response, name)
    ?.match(/(?:"(?:\\.|[^"\\])*"?|[^",])+/g)
    ?.map((item) => item.trim()) ?? [];

/** A header's values joined, as Fetch's "get" has it. */
export function headerOf({ headers }: Pick<RawResponse, "headers">, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value.join(", ") : value;
}

/** A header's bytes read as UTF-8, where they are that: browsers do so for Location and file names. */
export function utf8Header(value: string): string {
  const decoded = Buffer.from(value, "latin1").toString();
  return decoded.includes("\ufffd") ? value : decoded;
}
