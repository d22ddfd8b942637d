import type { AddressInfo, SocketReadyState } from "node:net";
import { Duplex } from "node:stream";
import { clearTimeout, nextTurn, setTimeout } from "../../support/clock.ts";
import type { ContextHolder } from "../async-context.ts";

const LOOPBACK = "127.0.0.1";
const CLIENT_PORT = 49152;
/** The most that Node reads from a real socket at once. */
const READ_BYTES = 64 * 1024;
/** Writes between turns of the event loop: without any, an endless stream would keep every time-out from firing. */
const WRITES_PER_TURN = 256;

/** What a `TLSSocket` says of a client without a certificate. Frameworks tell https by `encrypted`. */
const TLS_PROPERTIES = {
  encrypted: true,
  authorized: false,
  getProtocol: () => "TLSv1.3",
  getPeerCertificate: () => ({}),
};

/** One end of an in-memory connection, with as much of `net.Socket` as servers and frameworks use. */
export class MemorySocket extends Duplex {
  readonly localAddress = LOOPBACK;
  readonly localFamily = "IPv4";
  readonly remoteAddress = LOOPBACK;
  readonly remoteFamily = "IPv4";
  readonly connecting = false;
  readonly pending = false;
  localPort = CLIENT_PORT;
  remotePort = CLIENT_PORT;
  bytesRead = 0;
  bytesWritten = 0;
  timeout = 0;

  #peer: MemorySocket = this;
  #idleTimer: NodeJS.Timeout | undefined;
  /** Goes on with the peer's write, once this end has room. */
  #resumePeer: (() => void) | undefined;
  /** Only the server's end has one. */
  #holder: ContextHolder | undefined;
  #isDelivering = false;
  #writes = 0;
  #ended = false;

  /** Both ends of a connection to `origin`. The server's end calls back in the context of `holder`. */
  static pair(origin: URL, holder: ContextHolder): { client: MemorySocket; server: MemorySocket } {
    const client = new MemorySocket({ allowHalfOpen: false });
    const server = new MemorySocket({ allowHalfOpen: true });
    client.#peer = server;
    server.#peer = client;
    server.#holder = holder;
    const isSecure = origin.protocol === "https:";
    if (isSecure) Object.assign(server, TLS_PROPERTIES);
    server.localPort = client.remotePort = Number(origin.port) || (isSecure ? 443 : 80);
    return { client, server };
  }

  get readyState(): SocketReadyState {
    if (this.readable) return this.writable ? "open" : "readOnly";
    return this.writable ? "writeOnly" : "closed";
  }

  override emit(event: string | symbol, ...args: unknown[]): boolean {
    return this.#inContext(() => super.emit(event, ...args));
  }

  #inContext<Result>(work: () => Result): Result {
    return this.#holder ? this.#holder.context.runInAsyncScope(work) : work();
  }

  override _read(): void {
    const resume = this.#resumePeer;
    this.#resumePeer = undefined;
    if (resume) void Promise.resolve().then(resume);
  }

  override _writev(chunks: { chunk: Buffer }[], done: () => void): void {
    // Always a copy: the writer may reuse its buffer.
    const bytes = Buffer.concat(chunks.map(({ chunk }) => chunk));
    this.bytesWritten += bytes.length;
    this.#idleTimer?.refresh();
    // Delivered later, so that neither side runs inside the other's write().
    this.#isDelivering = true;
    this.#writes += chunks.length;
    const later = this.#writes < WRITES_PER_TURN ? Promise.resolve() : nextTurn();
    this.#writes %= WRITES_PER_TURN;
    void later.then(() => this.#deliver(bytes, done));
  }

  /** Hands `bytes` to the peer, as fast as it reads. */
  #deliver(bytes: Buffer, done: () => void): void {
    const peer = this.#peer;
    for (let at = 0; at < bytes.length && !peer.destroyed; at += READ_BYTES) {
      const part = bytes.subarray(at, at + READ_BYTES);
      peer.bytesRead += part.length;
      peer.#idleTimer?.refresh();
      if (!peer.push(part) && !peer.destroyed) {
        peer.#resumePeer = () => this.#deliver(bytes.subarray(at + READ_BYTES), done);
        return;
      }
    }
    this.#isDelivering = false;
    if (this.destroyed) this.#endPeer();
    // A server that has stopped reading learns only by writing that its client has left. A client reads on: its
    // upload may have been answered.
    if (peer.destroyed && this.#holder) this.destroy();
    this.#inContext(done);
  }

  override _final(done: () => void): void {
    this.#endPeer();
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.#idleTimer);
    this._read();
    // What was written before still arrives, as it would from the kernel's buffer.
    if (!this.#isDelivering) this.#endPeer();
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
