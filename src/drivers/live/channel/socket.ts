import { LiveError, messageOf, NavigationError } from "../../../errors/errors.ts";
import { capitalized } from "../../../errors/wording.ts";
import { clearTimeout, setTimeout } from "../../../support/clock.ts";
import type { Signal } from "../../../support/signal.ts";
import type { Outstanding } from "../../common/pending-work.ts";
import type { ConnectionOptions, SocketListener } from "../../common/socket-connection.ts";
import { SocketConnection } from "../../common/socket-connection.ts";
import { asObject, type JsonObject } from "../json.ts";
import type { Channel, Push, Reply } from "./channel.ts";
import { decodeFrame, encodeFrame } from "./frames.ts";

/** The socket's own topic, which needs no join. */
export const SOCKET_CHANNEL: Channel = { topic: "phoenix", name: "the socket" };

const SOCKET_PATH_HINT = "If the app mounts its socket elsewhere, set the option live.socketPath";
const RECONNECT_HINT = "To reconnect as a browser does, set the option live: { reconnect: true }";
/** The close codes that report a fault, which a reconnection would hide. */
const FAULT_CODES = new Set([1002, 1003, 1007, 1009, 1011]);
/** The official client's pauses between attempts to reconnect. The first is left out. */
const PAUSES_MS = [50, 100, 150, 200, 250, 500, 1000, 2000];

export interface SocketOptions {
  /** Asked for each connection, since the cookies change. */
  readonly connectionOptions: () => ConnectionOptions;
  readonly signal: Signal;
  readonly pageUrl: () => string;
  /** The server has ended the socket, and a new one is on its way. Without this the page fails. */
  readonly onReconnect: ((code: number) => void) | undefined;
}

/** A reconnection that is under way: its failed attempts, and the timer of the next. */
interface Retries {
  count: number;
  reason?: string;
  timer?: NodeJS.Timeout;
}

interface Awaited {
  readonly channel: Channel;
  readonly push: Push;
}

/** Phoenix's channel layer. A channel that crashes is not joined again: that is reported. */
export class LiveSocket implements SocketListener, Outstanding {
  /** Counts what the server has sent unasked. */
  unasked = 0;

  readonly #options: SocketOptions;
  readonly #joinRefs = new Map<Channel, string>();
  readonly #awaited = new Map<string, Awaited>();
  #connection: SocketConnection;
  #retries: Retries | undefined;
  #isUnloading = false;
  #unsent: (string | Buffer)[] | undefined = [];
  #lastRef = 0;
  #failure: (() => Error) | undefined;
  #complaint: string | undefined;

  constructor(options: SocketOptions) {
    this.#options = options;
    this.#connection = this.#connect();
  }

  /** Whether a reply that a step must wait for is still to come. */
  get isBusy(): boolean {
    return this.#oldestRequired() !== undefined;
  }

  isJoined(channel: Channel): boolean {
    return this.#joinRefs.has(channel);
  }

  join(channel: Channel, payload: JsonObject, onReply: Push["onReply"]): void {
    this.#joinRefs.set(channel, String(this.#lastRef + 1));
    this.push(channel, { event: "phx_join", payload, about: "its join", onReply });
  }

  push(channel: Channel, push: Push): void {
    if (this.#failure || (channel !== SOCKET_CHANNEL && !this.isJoined(channel))) push.onReply?.(undefined);
    else this.#awaited.set(this.#send(channel, push.event, push.payload), { channel, push });
  }

  /** As `push`, for work that goes on after the reply. */
  request(channel: Channel, push: Omit<Push, "onReply">): Promise<Reply | undefined> {
    return new Promise((onReply) => this.push(channel, { ...push, onReply }));
  }

  /** Leaves without waiting for the reply, which not every server gives. */
  leave(channel: Channel): void {
    if (this.isJoined(channel)) this.#send(channel, "phx_leave", {});
    this.#forget(channel);
  }

  /** Throws what has gone wrong: a failure every time, a complaint once. */
  check(): void {
    if (this.#failure) throw this.#failure();
    const complaint = this.#complaint;
    this.#complaint = undefined;
    if (complaint) throw new LiveError(complaint);
  }

  /** Fails the current step, and leaves the page usable. */
  complain(message: string): void {
    this.#complaint ??= message;
    this.#options.signal.wake();
  }

  /** Ends the connection, and fails every step from now on that needs this page. */
  fail(problem: string, cause?: unknown): void {
    const message = `${capitalized(problem).replace(/[^.?]$/, "$&.")} (${this.#options.pageUrl()})`;
    this.#end(() => new LiveError(message, cause ? { cause } : {}));
  }

  failForTime(milliseconds: number): void {
    const within = `within ${milliseconds} ms (requestTimeout)`;
    const oldest = this.#oldestRequired();
    if (this.#unsent) this.#failToConnect(`no answer came ${within}`);
    else if (oldest) this.fail(`timed out: ${oldest.channel.name} gave no reply to ${oldest.push.about} ${within}`);
    else this.fail(`timed out: the page did not come to rest ${within}`);
  }

  close(): void {
    for (const channel of [...this.#joinRefs.keys()]) this.leave(channel);
    this.#end(() => new NavigationError(`The session was closed while on ${this.#options.pageUrl()}.`));
  }

  opened(): void {
    const unsent = this.#unsent ?? [];
    this.#unsent = undefined;
    this.#retries = undefined;
    for (const data of unsent) this.#connection.send(data);
  }

  received(data: unknown): void {
    if (this.#failure) return;
    const during = this.#oldestRequired();
    try {
      this.#dispatch(decodeFrame(data));
    } catch (error) {
      this.fail(`a message from the server could not be applied${this.#during(during)}: ${messageOf(error)}`, error);
    }
    this.#options.signal.wake();
  }

  lost(reason: string, code?: number): void {
    if (this.#isUnloading) return;
    const { onReconnect, signal } = this.#options;
    const isMendable = code !== undefined && !FAULT_CODES.has(code);
    if (this.#retries) this.#retry(this.#retries, reason);
    else if (this.#unsent) this.#failToConnect(reason);
    else if (isMendable && onReconnect) {
      this.#forgetAll();
      this.#unsent = [];
      this.#retries = { count: 0 };
      this.#connection = this.#connect();
      onReconnect(code);
      signal.wake();
    } else {
      const hint = isMendable ? `. ${RECONNECT_HINT}` : "";
      this.fail(`the live socket was closed${this.#during(this.#oldestRequired())}: ${reason}${hint}`);
    }
  }

  /** The page is being left over HTTP, so the server may end the socket as it likes. */
  unload(): void {
    this.#isUnloading = true;
  }

  #connect(): SocketConnection {
    return new SocketConnection(this.#options.connectionOptions(), new WeakRef(this));
  }

  #retry(retries: Retries, reason: string): void {
    const pause = PAUSES_MS[retries.count++];
    retries.reason = reason;
    if (pause === undefined) this.#failToConnect(reason);
    else {
      retries.timer = setTimeout(() => {
        this.#connection = this.#connect();
      }, pause).unref();
    }
  }

  #failToConnect(reason: string): void {
    const who = this.#oldestRequired()?.channel.name ?? "the page";
    const how = `to ${this.#connection.address}: ${(this.#retries?.reason ?? reason).replace(/\.$/, "")}`;
    this.fail(
      this.#retries ? `${who} could not reconnect ${how}` : `${who} could not connect ${how}. ${SOCKET_PATH_HINT}`,
    );
  }

  #dispatch({ joinRef, ref, topic, event, payload }: ReturnType<typeof decodeFrame>): void {
    if (event === "phx_reply") {
      const awaited = ref === null ? undefined : this.#awaited.get(ref);
      if (!awaited) return;
      const response = asObject("a reply", payload.response ?? {});
      this.#awaited.delete(ref as string);
      awaited.push.onReply?.({ ok: payload.status === "ok", response });
      return;
    }
    // A topic is joined again on navigation, and its earlier channel may still speak.
    const channel = [...this.#joinRefs].find(([each, its]) => each.topic === topic && (joinRef ?? its) === its)?.[0];
    if (!channel) return;
    this.unasked++;
    if (event !== "phx_error" && event !== "phx_close") {
      channel.onMessage?.(event, payload);
      return;
    }
    const unanswered = this.#oldestRequired(channel);
    const during = unanswered ? ` while handling ${unanswered.push.about}` : "";
    if (event === "phx_error") this.fail(`${channel.name} crashed${during}. The server's log has the cause`);
    else if (unanswered?.push.event === "event" || unanswered?.push.event === "phx_join") {
      this.fail(`${channel.name} was closed by the server${during}`);
    } else this.#forget(channel);
  }

  #send(channel: Channel, event: string, payload: Push["payload"]): string {
    const ref = String(++this.#lastRef);
    const data = encodeFrame({
      joinRef: this.#joinRefs.get(channel) ?? null,
      ref,
      topic: channel.topic,
      event,
      payload,
    });
    if (event === "event" || event === "allow_upload") this.#connection.noteEvent();
    if (this.#unsent) this.#unsent.push(data);
    else this.#connection.send(data);
    return ref;
  }

  #oldestRequired(channel?: Channel): Awaited | undefined {
    for (const awaited of this.#awaited.values()) {
      if (!awaited.push.optional && (!channel || awaited.channel === channel)) return awaited;
    }
    return undefined;
  }

  #during(awaited: Awaited | undefined): string {
    if (awaited) return ` while ${awaited.channel.name} was handling ${awaited.push.about}`;
    const [first] = this.#joinRefs.keys();
    return first ? ` under ${first.name}` : "";
  }

  #forget(channel: Channel): void {
    this.#joinRefs.delete(channel);
    for (const [ref, awaited] of this.#awaited) {
      if (awaited.channel !== channel) continue;
      this.#awaited.delete(ref);
      awaited.push.onReply?.(undefined);
    }
  }

  #forgetAll(): void {
    for (const channel of [SOCKET_CHANNEL, ...this.#joinRefs.keys()]) this.#forget(channel);
  }

  #end(failure: () => Error): void {
    this.#failure ??= failure;
    this.#forgetAll();
    clearTimeout(this.#retries?.timer);
    this.#connection.close();
    this.#options.signal.wake();
  }
}
