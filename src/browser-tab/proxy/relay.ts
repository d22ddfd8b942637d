import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { buffer } from "node:stream/consumers";
import { callersContext } from "../../net/async-context.ts";
import { type HttpClient, requestFailure } from "../../net/client/http-client.ts";
import { timedOut } from "../../net/connections/exchange.ts";
import { type Playback, type StandIn, Stream } from "../../net/connections/stream.ts";
import { contentTypeOf } from "../../net/content/content.ts";
import { bodyTooLarge, decompress } from "../../net/content/decompress.ts";
import type { ResponseHead } from "../../net/messages.ts";
import {
  headerOf,
  type PageRequest,
  type PageResponse,
  type RequestBody,
  type ResponseHeaders,
  type SentRequest,
} from "../../net/messages.ts";
import { isAllowed, isOfTarget } from "../../net/origins.ts";
import { senderOf } from "../../net/senders.ts";
import { withoutFragment } from "../../net/urls.ts";
import { clearTimeout, setTimeout } from "../../support/clock.ts";
import { listOf } from "../../support/objects.ts";
import { isBackground, type Settings } from "../../tab/settings.ts";
import type { ProxyHandler } from "./server.ts";

/** What a request is for: a document or a download, a swap by htmx or Turbo, or anything else. */
export type Purpose = "navigation" | "swap" | "resource";

export interface RelayListener {
  /** The proxy has a request. What this gives is called when it is over. */
  serving(request: PageRequest, purpose: Purpose, isForWorker: boolean): () => void;
  answered(purpose: Purpose, response: PageResponse): void;
  failed(purpose: Purpose, error: Error): void;
}

const HOP_BY_HOP = /^(connection|keep-alive|proxy-connection|te|trailer|transfer-encoding|upgrade|alt-svc)$/;
const ENDLESS_TYPES =
  /^(text\/event-stream|multipart\/x-mixed-replace|application\/(x-)?ndjson|audio\/|video\/|image\/)/;
/** A network error to the browser. It would send a request again after a connection that merely closed. */
const BROKEN_RESPONSE = "HTTP/1.1 502 Bad Gateway\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n";

/** Longer than any key of `substitutes`. */
const MAX_KEY = 100;

const endToEnd = (headers: ResponseHeaders): Record<string, string | string[]> =>
  Object.fromEntries(
    Object.entries(headers).flatMap(([name, value]) =>
      value === undefined || HOP_BY_HOP.test(name) ? [] : [[name, value]],
    ),
  );

const isForFrame = (headers: ResponseHeaders): boolean => /frame|embed|object/.test(String(headers["sec-fetch-dest"]));

function purposeOf({ headers }: IncomingMessage, isBackground: boolean): Purpose {
  const sender = senderOf(headers);
  const isForTab = sender === "page" && !isForFrame(headers);
  if (!sender || (isBackground && !isForTab) || headers["sec-purpose"] || headers["x-sec-purpose"]) return "resource";
  return sender === "page" ? "navigation" : "swap";
}

/** Chromium shows an image or a PDF. It is made to save them, so that a test is the same with and without a browser. */
function savedIfFile(head: ResponseHead): ResponseHeaders {
  const isFile = head.headers["content-type"] && contentTypeOf({ ...head, body: Buffer.alloc(0) }).kind === "file";
  if (!isFile || head.status >= 300) return head.headers;
  const parameters = headerOf(head, "content-disposition")?.replace(/^[^;=]*(;|$)/, "") ?? "";
  return { ...head.headers, "content-disposition": `attachment;${parameters}` };
}

/** Passes the browser's requests on through the session's own transport, as far as they are for allowed origins. */
export class Relay implements ProxyHandler {
  /** An app in this process runs in the async context of the latest step. */
  readonly caller = { context: callersContext() };
  standIn: StandIn | undefined;
  /** What is sent in the place of a form's body, by that body. */
  readonly substitutes = new Map<string, RequestBody | undefined>();
  readonly #settings: Settings;
  readonly #client: HttpClient;
  readonly #listener: RelayListener;
  #prepared: PageResponse | undefined;

  constructor(settings: Settings, client: HttpClient, listener: RelayListener) {
    this.#settings = settings;
    this.#client = client;
    this.#listener = listener;
  }

  /** Answers the next navigation to the address of `response` with it. */
  prepare(response: PageResponse): void {
    this.#prepared = response;
  }

  request(url: URL, incoming: IncomingMessage, outgoing: ServerResponse): void {
    const purpose = purposeOf(incoming, isBackground(this.#settings, url.href));
    const prepared = purpose === "navigation" ? this.#prepared : undefined;
    // The browser asks for an icon by itself, which an app under test need not expect.
    const isIcon = url.pathname === "/favicon.ico" && incoming.headers.accept?.startsWith("image/");
    if (isIcon || !isAllowed(this.#settings, url)) outgoing.socket?.end(BROKEN_RESPONSE);
    else if (prepared && withoutFragment(prepared.request.url) === url.href) this.#replay(prepared, outgoing);
    else this.#pass(url, purpose, incoming, outgoing).catch(() => outgoing.destroy());
  }

  upgrade(url: URL, incoming: IncomingMessage, socket: Socket, first: Buffer): void {
    if (!isAllowed(this.#settings, url)) return void socket.destroy();
    const request = { url, method: "GET" };
    const outgoing = { method: "GET", headers: this.#headersFor(url, incoming), body: null, upgrade: "websocket" };
    const stream = new Stream(this.#client.transport, url, outgoing, this.caller, {
      onUpgrade({ headers }, server) {
        const lines = Object.entries(headers).flatMap(([name, values = []]) =>
          listOf(values).map((value) => `${name}: ${value}\r\n`),
        );
        socket.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join("")}\r\n`, "latin1");
        socket.unshift(first);
        server
          .on("error", () => socket.destroy())
          .pipe(socket)
          .pipe(server);
      },
      onHead: ({ status }) => {
        socket.destroy();
        this.#listener.failed(
          "resource",
          requestFailure(request, new Error(`a WebSocket was refused with status ${status}`)),
        );
      },
      onError: (error) => {
        socket.destroy();
        this.#listener.failed("resource", requestFailure(request, error));
      },
    });
    socket.on("close", () => stream.close()).on("end", () => socket.destroySoon());
  }

  async #pass(url: URL, purpose: Purpose, incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const given = await buffer(incoming);
    const headers = this.#headersFor(url, incoming, given);
    const key = purpose === "navigation" ? given.toString("latin1", 0, MAX_KEY) : "";
    const substitute = this.substitutes.get(key);
    const body = this.substitutes.has(key) ? substitute?.bytes : given;
    if (body !== given) headers["content-length"] = String(body?.length ?? 0);
    if (substitute?.type) headers["content-type"] = substitute.type;
    const sent = { method: incoming.method ?? "GET", headers, body: body?.length ? body : null };
    this.#forward(url, sent, purpose, outgoing, this.standIn && (await this.standIn.answer(url, sent)));
  }

  #headersFor(url: URL, incoming: IncomingMessage, body?: Buffer): Record<string, string> {
    const { headers: own } = this.#settings;
    const headers = endToEnd(incoming.headers) as Record<string, string>;
    const { cookie } = headers;
    const login = this.#client.loginFor(url);
    if (login) headers.authorization ??= login;
    if (isOfTarget(this.#settings, url)) {
      Object.assign(headers, own);
      if (own.cookie && cookie) headers.cookie = `${own.cookie}; ${cookie}`;
    }
    this.#client.sent.note(url, headers, body);
    return headers;
  }

  #replay(response: PageResponse, outgoing: ServerResponse): void {
    this.#prepared = undefined;
    // Its body is decoded, and its cookies are stored.
    const {
      "content-encoding": _,
      "content-length": _length,
      "set-cookie": _cookies,
      ...headers
    } = savedIfFile(response);
    this.#listener.answered("navigation", response);
    outgoing.writeHead(response.status, endToEnd(headers)).end(response.body);
  }

  #forward(
    url: URL,
    sent: SentRequest,
    purpose: Purpose,
    outgoing: ServerResponse,
    playback: Playback | undefined,
  ): void {
    const request = { url, method: sent.method };
    const { limits, requestTimeout } = this.#settings;
    const listener = this.#listener;
    const isNavigation = purpose === "navigation";
    const chunks: Buffer[] = [];
    let size = 0;
    let head: ResponseHead | undefined;
    let isKept = purpose !== "resource";
    const release = listener.serving(request, purpose, /worker/.test(String(sent.headers["sec-fetch-dest"])));
    const timer = isNavigation
      ? setTimeout(() => fail(timedOut(head !== undefined, requestTimeout)), requestTimeout).unref()
      : undefined;

    const finish = (): void => {
      clearTimeout(timer);
      stream.close();
      release();
    };
    const fail = (error: unknown): void => {
      listener.failed(purpose, requestFailure(request, error));
      finish();
      if (outgoing.headersSent) outgoing.destroy();
      // The browser stays on its page, as a session without one does.
      else if (isNavigation) outgoing.writeHead(204).end();
      else outgoing.socket?.end(BROKEN_RESPONSE);
    };

    const open: Playback = playback ?? ((heard) => new Stream(this.#client.transport, url, sent, this.caller, heard));
    const stream = open({
      onHead(given) {
        head = given;
        const isEndless = !isNavigation && ENDLESS_TYPES.test(headerOf(head, "content-type") ?? "");
        const isTop = isNavigation && !isForFrame(sent.headers);
        outgoing
          .writeHead(head.status, head.statusText, endToEnd(isTop ? savedIfFile(head) : head.headers))
          // Sends the head at once. flushHeaders() would encode its bytes as UTF-8 a second time.
          .write(Buffer.alloc(0));
        if (isEndless) isKept = false;
      },
      onData(chunk) {
        if (isKept) chunks.push(chunk);
        size += chunk.length;
        if (isKept && size > limits.bodyBytes) throw bodyTooLarge(limits.bodyBytes);
        return outgoing.write(chunk);
      },
      onEnd() {
        const raw = { ...(head as ResponseHead), body: Buffer.concat(chunks) };
        if (isKept) listener.answered(purpose, { ...raw, body: decompress(raw, limits.bodyBytes), request });
        outgoing.end();
        finish();
      },
      onError: fail,
    });
    outgoing.on("drain", () => stream.resume()).on("close", finish);
  }
}
