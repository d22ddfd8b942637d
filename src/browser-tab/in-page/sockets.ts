import type { LiveReport } from "./protocol.ts";
import type { Work } from "./work.ts";

export interface Sockets {
  isLive(): boolean;
  report(): LiveReport;
  /** Asks each live view for a reply, which comes after what it has already set out to send. Gives whether any was asked. */
  catchUp(isWanted: boolean): boolean;
  /** Sends an event as a hook does, and gives the reply. Undefined if the view has not joined. */
  push(viewId: string, payload: object): Promise<unknown> | undefined;
}

/** Runs in the page. Holds a step while a WebSocket connects, and while a live view owes a reply. */
export function createSockets(work: Work): Sockets {
  type Payload = { status?: string; response?: Payload; diff?: Payload; e?: LiveReport["events"] } & Record<
    string,
    unknown
  >;
  type Frame = [joinRef: string | null, ref: string | null, topic: string, event: string, payload?: Payload];
  interface Channel {
    readonly socket: WebSocket;
    readonly joinRef: string | null;
    isJoined?: boolean;
    /** LiveViewJS stops answering at a message that it does not know. */
    takesRoundTrips?: boolean;
    readonly awaited: Map<string | null, (reply?: Payload) => void>;
  }

  const { parse, stringify } = JSON;
  const { send } = WebSocket.prototype;
  const channels = new Map<string, Channel>();
  const events: LiveReport["events"] = [];
  let crashed: string | undefined;
  let mayHaveMore = false;
  let lastRef = 0;

  function frameOf(data: unknown): Frame | undefined {
    if (typeof data === "string") {
      try {
        return /^\[[^[{]*"lvu?:/.test(data) ? parse(data) : undefined;
      } catch {
        return undefined;
      }
    }
    // A chunk of an upload: the lengths of four fields, then the fields.
    const bytes = data instanceof ArrayBuffer ? new Uint8Array(data) : [];
    let at = 5;
    const fields = Array.from(bytes.slice(1, 5), (length) => {
      at += length;
      return String.fromCharCode(...bytes.slice(at - length, at));
    });
    return fields[2]?.startsWith("lvu:") ? (fields as Frame) : undefined;
  }

  function end(topic: string): void {
    for (const release of channels.get(topic)?.awaited.values() ?? []) release();
    channels.delete(topic);
  }

  function sent(socket: WebSocket, [joinRef, ref, topic, event]: Frame): void {
    if (event === "phx_join" || event === "phx_leave") end(topic);
    if (event === "phx_join") channels.set(topic, { socket, joinRef, awaited: new Map() });
    if (!event.startsWith("cids_"))
      channels.get(topic)?.awaited.set(ref, work.hold(`the reply of ${topic} to ${event}`));
  }

  function received([joinRef, ref, topic, event, payload = {}]: Frame): void {
    const channel = channels.get(topic);
    if (!channel || (joinRef ?? channel.joinRef) !== channel.joinRef) return;
    const { response = {} } = payload;
    const diff = event === "diff" ? payload : (response.diff ?? (response.rendered as Payload | undefined));
    events.push(...(diff?.e ?? []));
    if (response.rendered) Object.assign(channel, { isJoined: true, takesRoundTrips: "liveview_version" in response });
    if (diff) mayHaveMore = true;
    if (event === "phx_error" && channel.isJoined) crashed ??= topic;
    if (event === "phx_error" || event === "phx_close") end(topic);
    else if (event === "phx_reply") {
      channel.awaited.get(ref)?.(response);
      channel.awaited.delete(ref);
    }
  }

  WebSocket.prototype.send = function (data) {
    send.call(this, data);
    const frame = frameOf(data);
    if (frame) sent(this, frame);
  };

  window.WebSocket = new Proxy(WebSocket, {
    construct(target, args, newTarget) {
      const socket: WebSocket = Reflect.construct(target, args, newTarget);
      const connected = work.hold(`the WebSocket ${socket.url.split("?")[0]} to connect`);
      socket.addEventListener("open", connected);
      socket.addEventListener("message", ({ data, isTrusted }) => {
        const frame = isTrusted && frameOf(data);
        if (frame) received(frame);
      });
      socket.addEventListener("close", () => {
        connected();
        for (const [topic, channel] of channels) if (channel.socket === socket) end(topic);
      });
      return socket;
    },
  });

  /** Sends a message beside the page's client, which ignores a reply that it did not ask for. */
  function ask(topic: string, channel: Channel, event: string, payload: object): Promise<Payload | undefined> {
    const ref = `passerby-${++lastRef}`;
    send.call(channel.socket, stringify([channel.joinRef, ref, topic, event, payload]));
    return new Promise((resolve) => channel.awaited.set(ref, resolve));
  }

  function catchUp(isWanted: boolean): boolean {
    const asked = isWanted || mayHaveMore ? [...channels].filter(([, channel]) => channel.takesRoundTrips) : [];
    mayHaveMore = false;
    if (asked.length > 0) work.begin();
    for (const [topic, channel] of asked) {
      // A view that is busy for longer is left to it.
      const release = work.hold(`the reply of ${topic}`);
      AbortSignal.timeout(1000).addEventListener("abort", release);
      void ask(topic, channel, "cids_will_destroy", { cids: [] }).then(release);
    }
    return asked.length > 0;
  }

  async function pushOn(topic: string, channel: Channel, payload: object): Promise<unknown> {
    const response = (await ask(topic, channel, "event", payload)) ?? {};
    // The client takes what the reply holds as it would take a push.
    for (const event of ["diff", "redirect", "live_patch", "live_redirect"].filter((key) => response[key])) {
      const data = stringify([channel.joinRef, null, topic, event, response[event]]);
      channel.socket.dispatchEvent(new MessageEvent("message", { data }));
    }
    return response.diff?.r;
  }

  const isLive = (): boolean => [...channels.values()].some(({ isJoined }) => isJoined);

  return {
    isLive,
    catchUp,
    push(viewId, payload) {
      const channel = channels.get(`lv:${viewId}`);
      return channel?.isJoined ? pushOn(`lv:${viewId}`, channel, payload) : undefined;
    },
    report() {
      const report = { isJoined: isLive(), crashed, events: events.splice(0) };
      crashed = undefined;
      return report;
    },
  };
}
