import type { LiveReport, Realm } from "../protocol.ts";
import type { Work } from "../work.ts";
import type { Connection } from "./library.ts";

export interface Channels {
  sent(connection: Connection, data: unknown): void;
  received(data: unknown): void;
  closed(connection: Connection): void;
  isLive(): boolean;
  /** Whether any view has joined since the page loaded. */
  hasJoined(): boolean;
  /** A join that has had no answer yet, to follow "waiting for". */
  awaitedJoin(): string | undefined;
  /** Why a view has not joined, for as long as it has not. */
  refusal(): string | undefined;
  /** What has happened since the last call. */
  report(): Omit<LiveReport, "fault"> & { readonly crash: string | undefined };
  /** Asks each live view for a reply, which comes after what it has already set out to send. Gives whether any was asked. */
  catchUp(isWanted: boolean): boolean;
  /** Sends an event as a hook does, and gives the reply. Undefined if the view has not joined. */
  push(viewId: string, payload: object): Promise<unknown> | undefined;
}

/** Runs in the page. Reads LiveView's messages, and holds a step while a view owes a reply. */
export function phoenixChannels({ stepEnd }: Realm, work: Work): Channels {
  type Payload = { status?: string; response?: Payload; diff?: Payload; e?: LiveReport["events"] } & Record<
    string,
    unknown
  >;
  type Frame = [joinRef: string | null, ref: string | null, topic: string, event: string, payload?: Payload];
  interface Channel {
    readonly connection: Connection;
    readonly joinRef: string | null;
    isJoined?: boolean;
    /** LiveViewJS stops answering at a message that it does not know. */
    takesRoundTrips?: boolean;
    readonly awaited: Map<string | null, (reply?: Payload) => void>;
  }

  const { parse, stringify } = JSON;
  /** The client answers these by loading the page anew, or by going elsewhere. */
  const RETRIED = /^(reload|unauthorized|stale|parent_redirect)$/;
  const refusals = new Map<string, string>();
  const channels = new Map<string, Channel>();
  const events: LiveReport["events"] = [];
  let crash: string | undefined;
  let hasJoined = false;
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

  const nameOf = (topic: string): string => `live view #${topic.replace(/^lv:/, "")}`;

  function sent(connection: Connection, [joinRef, ref, topic, event]: Frame): void {
    if (event === "phx_join" || event === "phx_leave") end(topic);
    if (event === "phx_leave") refusals.delete(topic);
    if (event === "phx_join") channels.set(topic, { connection, joinRef, awaited: new Map() });
    if (!event.startsWith("cids_"))
      channels.get(topic)?.awaited.set(ref, work.hold(`the reply of ${topic} to ${event}`));
  }

  function joined(topic: string, channel: Channel, { status, response = {} }: Payload): void {
    if (status === "ok") {
      Object.assign(channel, { isJoined: true, takesRoundTrips: "liveview_version" in response });
      hasJoined = true;
      refusals.delete(topic);
      return;
    }
    if (!(response.redirect || response.live_redirect || RETRIED.test(String(response.reason))))
      refusals.set(
        topic,
        `The ${nameOf(topic)} refused to join: ${stringify(response)}. The server's log has the cause.`,
      );
    end(topic);
  }

  function received([joinRef, ref, topic, event, payload = {}]: Frame): void {
    const channel = channels.get(topic);
    if (!channel || (joinRef ?? channel.joinRef) !== channel.joinRef) return;
    const { response = {} } = payload;
    const isView = topic.startsWith("lv:");
    const diff = event === "diff" ? payload : (response.diff ?? (response.rendered as Payload | undefined));
    events.push(...(diff?.e ?? []));
    if (diff) mayHaveMore = true;
    if (event === "phx_error" && isView) crash ??= `The ${nameOf(topic)} crashed. The server's log has the cause.`;
    if (event === "phx_error" || event === "phx_close") end(topic);
    else if (event === "phx_reply") {
      channel.awaited.get(ref)?.(response);
      channel.awaited.delete(ref);
      if (isView && !channel.isJoined) joined(topic, channel, payload);
    }
  }

  /** Sends a message beside the page's client, which ignores a reply that it did not ask for. */
  function ask(topic: string, channel: Channel, event: string, payload: object): Promise<Payload | undefined> {
    const ref = `passerby-${++lastRef}`;
    channel.connection.send(stringify([channel.joinRef, ref, topic, event, payload]));
    return new Promise((resolve) => channel.awaited.set(ref, resolve));
  }

  function catchUp(isWanted: boolean): boolean {
    const asked = isWanted || mayHaveMore ? [...channels].filter(([, channel]) => channel.takesRoundTrips) : [];
    mayHaveMore = false;
    if (asked.length > 0) work.begin();
    for (const [topic, channel] of asked) {
      // A view that is busy for longer is left to it.
      const release = work.hold(`the reply of ${topic}`);
      AbortSignal.timeout(stepEnd.roundTrip).addEventListener("abort", release);
      void ask(topic, channel, "cids_will_destroy", { cids: [] }).then(release);
    }
    return asked.length > 0;
  }

  async function pushOn(topic: string, channel: Channel, payload: object): Promise<unknown> {
    const response = (await ask(topic, channel, "event", payload)) ?? {};
    // The client takes what the reply holds as it would take a push.
    for (const event of ["diff", "redirect", "live_patch", "live_redirect"].filter((key) => response[key])) {
      const data = stringify([channel.joinRef, null, topic, event, response[event]]);
      channel.connection.deliver(data);
    }
    return response.diff?.r;
  }

  const isLive = (): boolean => [...channels.values()].some(({ isJoined }) => isJoined);

  return {
    sent(connection, data) {
      const frame = frameOf(data);
      if (frame) sent(connection, frame);
    },
    received(data) {
      const frame = frameOf(data);
      if (frame) received(frame);
    },
    closed(connection) {
      for (const [topic, channel] of channels) if (channel.connection === connection) end(topic);
    },
    isLive,
    hasJoined: () => hasJoined,
    awaitedJoin() {
      const [topic] = [...channels].find(([each, { isJoined }]) => each.startsWith("lv:") && !isJoined) ?? [];
      return topic && `the ${nameOf(topic)} to join`;
    },
    refusal: () => [...refusals.values()][0],
    catchUp,
    push(viewId, payload) {
      const channel = channels.get(`lv:${viewId}`);
      return channel?.isJoined ? pushOn(`lv:${viewId}`, channel, payload) : undefined;
    },
    report() {
      const report = { isJoined: isLive(), crash, events: events.splice(0) };
      crash = undefined;
      return report;
    },
  };
}
