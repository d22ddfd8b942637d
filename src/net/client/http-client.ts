import { unescape as percentDecode } from "node:querystring";
import type { CookieJar } from "tough-cookie";
import { ForeignFailure, messageOf, NavigationError } from "../../errors/errors.ts";
import { now } from "../../support/clock.ts";
import { Transport } from "../connections/transport.ts";
import { decompress } from "../content/decompress.ts";
import { cookieHeader, createJar, storeCookie } from "../cookies/cookies.ts";
import type { PageRequest, PageResponse, RawResponse } from "../messages.ts";
import type { NetworkSettings } from "../settings.ts";
import { isHttp, requestTarget, withoutCredentials } from "../urls.ts";
import { CredentialLog } from "./credentials.ts";
import { redirectedRequest } from "./redirect.ts";
import { navigationHeaders, resourceHeaders } from "./request-headers.ts";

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
  readonly credentials = new CredentialLog();
  readonly transport: Transport;
  readonly #settings: NetworkSettings;

  constructor(settings: NetworkSettings) {
    this.#settings = settings;
    this.transport = new Transport(settings);
    const { base } = settings.target;
    for (const [name, value] of Object.entries(settings.cookies)) {
      storeCookie(this.jar, `${name}=${value}; Path=/${/^__(Host|Secure)-/.test(name) ? "; Secure" : ""}`, base);
    }
  }

  allows(url: URL): boolean {
    return isHttp(url) && this.#settings.origins.has(url.origin);
  }

  /** Adds the cookies for `request` to its headers and, on the target's own origin, the session's headers. */
  withCredentials(request: PageRequest, headers: Record<string, string>): Record<string, string> {
    const { url, method, initiator, destination } = request;
    const { base } = this.#settings.target;
    const isOwn = url.origin === base.origin;
    const { username, password } = url.username || url.password || !isOwn ? url : base;
    if (username || password)
      headers.authorization = `Basic ${Buffer.from(percentDecode(`${username}:${password}`)).toString("base64")}`;
    Object.assign(headers, isOwn && this.#settings.headers, request.headers);
    const cookies = cookieHeader(this.jar, url, method, initiator, !destination);
    if (cookies) headers.cookie = headers.cookie ? `${headers.cookie}; ${cookies}` : cookies;
    this.credentials.note(headers);
    return headers;
  }

  /** Fetches a page, following redirects as long as they stay on allowed origins. */
  async fetch(first: PageRequest): Promise<PageResponse | Departure> {
    const { limits, requestTimeout } = this.#settings;
    const deadline = now() + requestTimeout;
    const urls: URL[] = [];
    let request = first;
    let response: RawResponse | undefined;
    try {
      while (this.allows(request.url) && !needsCors(request)) {
        urls.push(request.url);
        response = await this.#send(request, urls, deadline);
        const next = redirectedRequest(request, response);
        const { status, statusText, headers } = response;
        if (!next) return { status, statusText, headers, body: decompress(response, limits.bodyBytes), request };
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

  async #send(request: PageRequest, urls: readonly URL[], deadline: number): Promise<RawResponse> {
    const { url, method, body, destination } = request;
    const headers = this.withCredentials(request, (destination ? resourceHeaders : navigationHeaders)(request, urls));
    const outgoing = { method, path: requestTarget(url), headers, body: body?.bytes ?? null };
    const response = await this.transport.send(url, outgoing, deadline);
    const embedder = destination && request.initiator;
    for (const header of response.headers["set-cookie"] ?? []) storeCookie(this.jar, header, url, embedder);
    return response;
  }
}
