import { randomUUID } from "node:crypto";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { TLSSocket } from "node:tls";
import { MAX_HEADER_BYTES } from "../../net/connections/pool.ts";
import { parseUrl } from "../../net/urls.ts";
import { proxyIdentity } from "./certificate.ts";

const TLS_HANDSHAKE = 0x16;

/** The browser is told that all names below this one are loopback. No other resolver knows them. */
export const PROXY_DOMAIN = "passerby.invalid";

/** Gets each of the browser's requests, with its whole URL. */
export interface ProxyHandler {
  request(url: URL, request: IncomingMessage, response: ServerResponse): void;
  upgrade(url: URL, request: IncomingMessage, socket: Socket, head: Buffer): void;
}

/**
 * The proxy through which one browser context sends everything. It opens tunnels itself, and keeps no process alive.
 *
 * It speaks TLS, and serves only a client that calls it by its secret name. A password would do as well, but to give
 * one Playwright intercepts every request and turns the cache off.
 */
export class ProxyServer {
  handler: ProxyHandler | undefined;
  readonly #server: Server = createServer({ maxHeaderSize: MAX_HEADER_BYTES, requestTimeout: 0, keepAliveTimeout: 0 });
  readonly #name = `${randomUUID()}.${PROXY_DOMAIN}`;
  /** Reads HTTP from a connection, as the server would from each that it accepts. */
  readonly #serve = this.#server.listeners("connection")[0]?.bind(this.#server) as (socket: Socket) => void;
  readonly #sockets = new Set<Socket>();
  /** The origin that each tunnel leads to. */
  readonly #tunnels = new WeakMap<Socket, string>();

  constructor() {
    this.#server
      .removeAllListeners("connection")
      .on("connection", (socket) => this.#admit(socket))
      .on("connect", (request, socket) => this.#tunnel(request, socket as Socket))
      .on("request", (request, response) => {
        const url = this.#urlOf(request);
        if (url && this.handler) this.handler.request(url, request, response);
        else response.destroy();
      })
      .on("upgrade", (request, socket, head) => {
        const url = this.#urlOf(request);
        if (url && this.handler) this.handler.upgrade(url, request, socket as Socket, head);
        else socket.destroy();
      });
  }

  /** Gives the proxy's address. */
  async listen(): Promise<string> {
    await new Promise<void>((resolve, reject) => this.#server.once("error", reject).listen(0, "127.0.0.1", resolve));
    return `https://${this.#name}:${(this.#server.unref().address() as AddressInfo).port}`;
  }

  close(): void {
    this.#server.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  #admit(socket: Socket): void {
    const secure = new TLSSocket(socket.unref(), { isServer: true, ...proxyIdentity() });
    this.#sockets.add(secure);
    secure
      .once("secure", () => (secure.servername === this.#name ? this.#serve(secure) : secure.destroy()))
      .on("error", () => secure.destroy())
      .on("close", () => this.#sockets.delete(secure));
  }

  #urlOf({ socket, url = "" }: IncomingMessage): URL | undefined {
    return parseUrl((this.#tunnels.get(socket) ?? "") + url);
  }

  /** A tunnel carries https, or a WebSocket with or without TLS. Its first byte tells which. */
  #tunnel({ url: authority }: IncomingMessage, socket: Socket): void {
    socket.write("HTTP/1.1 200 Connection Established\r\n\r\n");
    socket.once("readable", () => {
      const first: Buffer | null = socket.read(1);
      if (!first) return void socket.destroy();
      socket.unshift(first);
      const isSecure = first[0] === TLS_HANDSHAKE;
      const inner = isSecure ? new TLSSocket(socket, { isServer: true, ...proxyIdentity() }) : socket;
      this.#tunnels.set(inner, `${isSecure ? "https" : "http"}://${authority}`);
      this.#serve(inner);
    });
  }
}
