import type { CookieJar } from "tough-cookie";
import { ForeignFailure, messageOf, NavigationError } from "../../errors/errors.ts";
import { now } from "../../support/clock.ts";
import { onDemand } from "../../support/lazy.ts";
import { Transport } from "../connections/transport.ts";
import { decompress } from "../content/decompress.ts";
import { clearSiteCookies, cookieHeader, createJar, storeCookie } from "../cookies/cookies.ts";
import type { AsideRequest, PageRequest, PageResponse, RawResponse } from "../messages.ts";
import { headerItems } from "../messages.ts";
import { isAllowed, isOfTarget } from "../origins.ts";
import { restoreCookies } from "../saved-state.ts";
import { SentLog } from "../sent-log.ts";
import type { NetworkSettings } from "../settings.ts";
import { isTrustworthy, requestTarget, withoutCredentials } from "../urls.ts";
import { BasicAuth, basicHeader } from "./basic-auth.ts";
import { redirectedRequest } from "./redirect.ts";
import { navigationHeaders, resourceHeaders } from "./request-headers.ts";

type Answer = Omit<PageResponse, "request">;

const streaming = onDemand(() => import("./open-stream.ts"));

/** A navigation that stopped at the edge of the allowed origins. */
export interface Departure {
  readonly unsent: PageRequest;
  /** The redirect that led there, if one did. */
  readonly redirect: RawResponse | undefined;
}

/** The error for a request that came to nothing. */
export function requestFailure({ method, url }: PageRequest, error: unknown): Error {
  if (error instanceof ForeignFailure) return error;
  const reason = messageOf(error).replace(/[^.?]$/, "$&.");
  const cause = (error as Error).cause;
  return new NavigationError(`${method} ${withoutCredentials(url).href} failed: ${reason}`, cause ? { cause } : {});
}

function redirectLoop(urls: readonly URL[], limit: number): Error {
  const tail = urls.slice(-4).map(requestTarget).join(" > ");
  return new Error(`too many redirects, more than ${limit} (limits.redirects). The last were ${tail}`);
}

const needsCors = ({ destination, url, initiator }: PageRequest): boolean =>
  destination === "empty" && url.origin !== initiator?.origin;

/** One visitor's view of the network: cookies, headers, redirects and the origins that may be reached. */
export class HttpClient {
  readonly jar: CookieJar = createJar();
  readonly sent = new SentLog();
  readonly transport: Transport;
  readonly #onCacheCleared: ((origin: string) => void) | undefined;
  readonly #settings: NetworkSettings;
  readonly #basicAuth = new BasicAuth();

  /** `onCacheCleared` hears when an origin asks that its stored responses be dropped. */
  constructor(settings: NetworkSettings, onCacheCleared?: (origin: string) => void) {
    this.#onCacheCleared = onCacheCleared;
    this.#settings = settings;
    this.transport = new Transport(settings);
    restoreCookies(this.jar, settings.state.cookies);
    const { base } = settings.target;
    for (const [name, value] of Object.entries(settings.cookies)) {
      storeCookie(this.jar, `${name}=${value}; Path=/${/^__(Host|Secure)-/.test(name) ? "; Secure" : ""}`, base);
    }
  }

  /** The Authorization header that an address has given, this one or an earlier one or the target's. */
  loginFor(url: URL): string | undefined {
    const { base } = this.#settings.target;
    return this.#basicAuth.headerFor(url) ?? (url.origin === base.origin ? basicHeader(base) : undefined);
  }

  /** Adds the cookies for `request` to its headers and, on the target's origins, the session's headers. */
  withCredentials(request: PageRequest, headers: Record<string, string>): Record<string, string> {
    const { url, method, initiator, destination } = request;
    const authorization = this.loginFor(url);
    if (authorization) headers.authorization = authorization;
    if (this.#settings.language) headers["accept-language"] = this.#settings.language;
    Object.assign(headers, isOfTarget(this.#settings, url) && this.#settings.headers, request.headers);
    const cookies = cookieHeader(this.jar, url, method, initiator, !destination);
    if (cookies) headers.cookie = headers.cookie ? `${headers.cookie}; ${cookies}` : cookies;
    this.sent.note(url, headers, request.body?.bytes);
    return headers;
  }

  /** Fetches a page, following redirects as long as they stay on allowed origins. */
  async fetch(first: PageRequest): Promise<PageResponse | Departure> {
    const { limits, requestTimeout } = this.#settings;
    const deadline = now() + requestTimeout;
    const urls: URL[] = [];
    let request = first;
    let response: Answer | undefined;
    try {
      while (isAllowed(this.#settings, request.url) && !needsCors(request)) {
        urls.push(request.url);
        response = await this.#send(request, urls, deadline);
        const next = redirectedRequest(request, response);
        const { status, statusText, headers, open } = response;
        if (!next) return { status, statusText, headers, body: decompress(response, limits.bodyBytes), request, open };
        if (urls.length > limits.redirects) throw redirectLoop([...urls, next.url], limits.redirects);
        request = next;
      }
    } catch (error) {
      throw requestFailure(request, error);
    }
    return { unsent: request, redirect: response };
  }

  /** As `fetch`, for a request that has a `destination`. One that leads where it may not go is an error. */
  async fetchResource(request: PageRequest): Promise<PageResponse> {
    const result = await this.fetch(request);
    if (!("unsent" in result)) return result;
    const { unsent, redirect } = result;
    const subject = redirect ? `it was redirected to ${withoutCredentials(unsent.url).href}, which` : "it";
    const problem = needsCors(unsent)
      ? "is on another origin than the page, and CORS is not simulated"
      : "is outside the session's origins. To reach it, add it to allowedOrigins";
    throw requestFailure(request, new Error(`${subject} ${problem}`));
  }

  /** Fetches through a client of its own, so that this one learns nothing from the answer. */
  fetchAside({ url, withCookies, maxBytes, timeout }: AsideRequest): Promise<PageResponse> {
    const settings = this.#settings;
    const limits = { ...settings.limits, bodyBytes: maxBytes };
    const aside = new HttpClient({
      ...settings,
      cookies: {},
      state: { cookies: [], origins: [] },
      limits,
      requestTimeout: timeout,
    });
    const headers = withCookies ? this.withCredentials({ url, method: "GET" }, {}) : undefined;
    // A script's destination accepts any type.
    return aside.fetchResource({ url, method: "GET", destination: "script", headers });
  }

  async #send(request: PageRequest, urls: readonly URL[], deadline: number): Promise<Answer> {
    const { url, method, body, destination } = request;
    const headers = this.withCredentials(request, (destination ? resourceHeaders : navigationHeaders)(request, urls));
    const outgoing = { method, path: requestTarget(url), headers, body: body?.bytes ?? null };
    const response = await (request.mayStream
      ? (await streaming()).sendForStream(this.transport, this.#settings, url, outgoing, deadline, request.waiter)
      : this.transport.send(url, outgoing, deadline));
    const embedder = destination && request.initiator;
    for (const header of response.headers["set-cookie"] ?? []) storeCookie(this.jar, header, url, embedder);
    if (response.headers["clear-site-data"] && isTrustworthy(url)) this.#clearSiteData(url, response);
    return this.#basicAuth.learn(url, headers.authorization, response) ? this.#send(request, urls, deadline) : response;
  }

  #clearSiteData(url: URL, response: RawResponse): void {
    const kinds = headerItems(response, "clear-site-data");
    const clears = (kind: string): boolean => kinds.includes(`"${kind}"`) || kinds.includes('"*"');
    if (clears("cache")) this.#onCacheCleared?.(url.origin);
    if (!clears("cookies")) return;
    clearSiteCookies(this.jar, url);
    this.#basicAuth.forget(url);
  }
}
