import { LiveError, messageOf, NavigationError } from "../../../errors/errors.ts";
import { capitalized } from "../../../errors/wording.ts";
import type { Outstanding } from "../../common/pending-work.ts";
import type { Signal } from "../../common/signal.ts";
import { asObject, type JsonObject } from "../json.ts";
import type { Channel, Push, Reply } from "./channel.ts";
import { decodeFrame, encodeFrame } from "./frames.ts";
import { Wire, type WireListener, type WireOptions } from "./wire.ts";

/** The socket's own topic, which needs no join. */
export const SOCKET_CHANNEL: Channel = { topic: "phoenix", name: "the socket" };

const SOCKET_PATH_HINT = "If the app mounts its socket elsewhere, set the option live.socketPath";
const FAKE_TIMERS_HINT =
  'A WebSocket needs the real queueMicrotask: with Jest\'s fake timers, set doNotFake: ["queueMicrotask"]';

interface Awaited {
  readonly channel: Channel;
  readonly push: Push;
}

/** Phoenix's channel layer, without its rejoining: what goes wrong stays wrong, and is reported. */
export class LiveSocket implements WireListener, Outstanding {
  /** Counts what the server has sent unasked. */
  unasked = 0;

  readonly #wire: Wire;
  readonly #address: string;
  readonly #pageUrl: () => string;
  readonly #joinRefs = new Map<Channel, string>();
  readonly #awaited = new Map<string, Awaited>();
  readonly #signal: Signal;
  #unsent: (string | Buffer)[] | undefined = [];
  #lastRef = 0;
  #failure: (() => Error) | undefined;
  #complaint: string | undefined;

  constructor(options: WireOptions, signal: Signal, pageUrl: () => string) {
    this.#signal = signal;
    this.#address = options.url.origin.replace(/^http/, "ws") + options.url.pathname;
    this.#pageUrl = pageUrl;
    this.#wire = new Wire(options, new WeakRef(this));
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
    this.#signal.wake();
  }

  /** Ends the connection, and fails every step from now on that needs this page. */
  fail(problem: string, cause?: unknown): void {
    const message = `${capitalized(problem).replace(/[^.?]$/, "$&.")} (${this.#pageUrl()})`;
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
    this.#end(() => new NavigationError(`The session was closed while on ${this.#pageUrl()}.`));
  }

  opened(): void {
    const unsent = this.#unsent ?? [];
    this.#unsent = undefined;
    for (const data of unsent) this.#wire.send(data);
  }

  received(data: unknown): void {
    if (this.#failure) return;
    const during = this.#oldestRequired();
    try {
      this.#dispatch(decodeFrame(data));
    } catch (error) {
      this.fail(`a message from the server could not be applied${this.#during(during)}: ${messageOf(error)}`, error);
    }
    this.#signal.wake();
  }

  lost(reason: string): void {
    if (this.#unsent) this.#failToConnect(reason.replace(/\.$/, ""));
    else this.fail(`the live socket was closed${this.#during(this.#oldestRequired())}: ${reason}`);
  }

  #failToConnect(reason: string): void {
    const hint = "clock" in queueMicrotask ? FAKE_TIMERS_HINT : SOCKET_PATH_HINT;
    const who = this.#oldestRequired()?.channel.name ?? "the page";
    this.fail(`${who} could not connect to ${this.#address}: ${reason}. ${hint}`);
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
    if (this.#unsent) this.#unsent.push(data);
    else this.#wire.send(data);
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

  #end(failure: () => Error): void {
    this.#failure ??= failure;
    for (const channel of [SOCKET_CHANNEL, ...this.#joinRefs.keys()]) this.#forget(channel);
    this.#wire.close();
    this.#signal.wake();
  }
}
