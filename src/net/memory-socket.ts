import type { AddressInfo } from "node:net";
import { Duplex } from "node:stream";
import { clearTimeout, setTimeout } from "../support/clock.ts";

const LOOPBACK = "127.0.0.1";
const CLIENT_PORT = 49152;

/** One end of an in-memory connection, with as much of `net.Socket` as servers and frameworks use. */
export class MemorySocket extends Duplex {
  readonly localAddress = LOOPBACK;
  readonly localFamily = "IPv4";
  readonly remoteAddress = LOOPBACK;
  readonly remoteFamily = "IPv4";
  readonly connecting = false;
  localPort = CLIENT_PORT;
  remotePort = CLIENT_PORT;
  /** True under an https origin, which is how frameworks tell. */
  encrypted: true | undefined;
  bytesRead = 0;
  bytesWritten = 0;
  timeout = 0;

  #peer: MemorySocket = this;
  #idleTimer: NodeJS.Timeout | undefined;
  /** Lets the peer write again, once this end has room. */
  #resumePeer: (() => void) | undefined;
  #ended = false;

  /** Both ends of a connection to `origin`. */
  static pair(origin: URL): { client: MemorySocket; server: MemorySocket } {
    const client = new MemorySocket({ allowHalfOpen: false });
    const server = new MemorySocket({ allowHalfOpen: true });
    client.#peer = server;
    server.#peer = client;
    const isSecure = origin.protocol === "https:";
    if (isSecure) server.encrypted = true;
    server.localPort = client.remotePort = Number(origin.port) || (isSecure ? 443 : 80);
    return { client, server };
  }

  override _read(): void {
    const resume = this.#resumePeer;
    this.#resumePeer = undefined;
    resume?.();
  }

  override _writev(chunks: { chunk: Buffer }[], done: () => void): void {
    // Always a copy: the writer may reuse its buffer.
    const bytes = Buffer.concat(chunks.map(({ chunk }) => chunk));
    const peer = this.#peer;
    this.bytesWritten += bytes.length;
    this.#idleTimer?.refresh();
    // Delivered later, so that neither side runs inside the other's write().
    void Promise.resolve().then(() => {
      if (peer.destroyed || bytes.length === 0) return done();
      peer.bytesRead += bytes.length;
      peer.#idleTimer?.refresh();
      if (peer.push(bytes) || peer.destroyed) done();
      else peer.#resumePeer = done;
    });
  }

  override _final(done: () => void): void {
    this.#endPeer();
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.#idleTimer);
    this._read();
    this.#endPeer();
    done(error);
  }

  #endPeer(): void {
    if (this.#ended) return;
    this.#ended = true;
    void Promise.resolve().then(() => this.#peer.push(null));
  }

  setTimeout(milliseconds: number, onTimeout?: () => void): this {
    clearTimeout(this.#idleTimer);
    this.timeout = milliseconds;
    const isActive = milliseconds > 0 && !this.destroyed;
    this.#idleTimer = isActive ? setTimeout(() => this.emit("timeout"), milliseconds).unref() : undefined;
    if (onTimeout) this.once("timeout", onTimeout);
    return this;
  }

  address(): AddressInfo {
    return { address: this.localAddress, family: this.localFamily, port: this.localPort };
  }

  destroySoon(): void {
    this.end(() => this.destroy());
  }

  resetAndDestroy(): this {
    return this.destroy();
  }

  // There is no packet to tune and no handle to hold.
  setNoDelay(): this {
    return this;
  }
  setKeepAlive(): this {
    return this;
  }
  ref(): this {
    return this;
  }
  unref(): this {
    return this;
  }
}
