import type { CookieJar } from "tough-cookie";
import type { ResponseHeaders } from "../net/messages.ts";

/** A request that no link or form on the page would make. */
export interface RawRequestOptions {
  /** Default: `"GET"`, or `"POST"` if there is a body. */
  method?: string;
  /** Added to those of a browser's navigation, or in their place. */
  headers?: Record<string, string>;
  /** `URLSearchParams` are sent as a form. Give the `content-type` of anything else in `headers`. */
  body?: string | Uint8Array | URLSearchParams;
}

/** The last response to a raw request, after its redirects. */
export interface RawRequestResult {
  url: string;
  status: number;
  headers: ResponseHeaders;
  /** The body as UTF-8 text. */
  body: string;
}

/** What `unwrap` gives on a static page. */
export interface HttpEscapeHatch {
  readonly kind: "http";
  /** Sends a request with the session's cookies. Redirects are followed, and the response becomes the page. */
  request(path: string | URL, options?: RawRequestOptions): Promise<RawRequestResult>;
  /** The session's cookies. */
  readonly jar: CookieJar;
}

/** An event that the server sent with `push_event`. */
export interface ServerEvent {
  readonly event: string;
  readonly payload: unknown;
}

/** What `unwrap` gives on a live page. */
export interface LiveEscapeHatch {
  readonly kind: "live";
  /**
   * Sends an event as a hook would, and resolves to the server's reply, or to `{}` if it gave none.
   * `target` is a selector or a component id. Default: the view that the scope is in, else the main view.
   */
  pushEvent(event: string, payload?: unknown, options?: { target?: string | number }): Promise<Record<string, unknown>>;
  /** What the server has sent with `push_event` since the page loaded, oldest first. */
  readonly events: readonly ServerEvent[];
}

/** The driver's own interface, for what no step does. Tell the two apart by `kind`. */
export type EscapeHatch = HttpEscapeHatch | LiveEscapeHatch;
