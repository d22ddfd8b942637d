import type { LiveReport, Realm } from "../protocol.ts";
import type { Connection, ConnectionListener, Library } from "./library.ts";
import type { Channels } from "./phoenix-channels.ts";

/** The little of the official client that no markup and no message tells. */
interface LiveSocket {
  readonly transitions?: { readonly transitions?: Set<unknown>; readonly pendingOps?: unknown[] };
  readonly socket?: { onConnMessage(event: { data: string }): void };
}

export interface Phoenix extends Library {
  report(): LiveReport;
}

/** Runs in the page. Follows LiveView's client, and its connection over a WebSocket or by long polling. */
export function phoenixLibrary({ plain, stepEnd, expectsLive }: Realm, channels: Channels): Phoenix {
  const DEFAULT_DELAY = 300;
  const now = performance.now.bind(performance);
  const { open, send } = XMLHttpRequest.prototype;
  /** Whether each is open yet. */
  const connections = new Map<Connection, boolean>();
  let lastChange = -Infinity;
  let refusedAt: string | undefined;
  let poll: { url: string; readonly listener: ConnectionListener } | undefined;

  const views = (): Element[] => [...plain(document).querySelectorAll("[data-phx-session]")];
  const unjoined = (): Element | undefined => (channels.hasJoined() ? undefined : views()[0]);

  function client(): LiveSocket | undefined {
    const [view] = views() as { phxPrivate?: { view?: { liveSocket?: LiveSocket } } }[];
    return view && (view.phxPrivate?.view?.liveSocket ?? (window as { liveSocket?: LiveSocket }).liveSocket);
  }

  function watch(url: string, connection: Connection): ConnectionListener {
    connections.set(connection, false);
    return {
      opened() {
        connections.set(connection, true);
        lastChange = now();
      },
      sent: (data) => channels.sent(connection, data),
      received: channels.received,
      closed() {
        if (connections.get(connection) === false) refusedAt = url.replace(/\?.*/s, "");
        connections.delete(connection);
        lastChange = now();
        channels.closed(connection);
      },
    };
  }

  /** A poll without a token begins a connection. Its answer is 410, with the token. */
  function beginPolling(url: string): NonNullable<typeof poll> {
    poll?.listener.closed();
    const connection: Connection = {
      send(data) {
        const request = new XMLHttpRequest();
        open.call(request, "POST", polling.url, true);
        request.setRequestHeader("content-type", "application/x-ndjson");
        send.call(request, data);
      },
      deliver: (data) => client()?.socket?.onConnMessage({ data }),
    };
    const polling = { url, listener: watch(url, connection) };
    return polling;
  }

  function hearPoll({ listener }: NonNullable<typeof poll>, request: XMLHttpRequest, isFirst: boolean): void {
    let answer: { status?: number; messages?: string[] } = {};
    try {
      answer = JSON.parse(request.responseText) ?? {};
    } catch {}
    if (isFirst && answer.status === 410) listener.opened();
    else if (answer.status !== 200 && answer.status !== 204) listener.closed();
    for (const message of answer.messages ?? []) listener.received(message);
  }

  return {
    seemsBusy: () =>
      plain(document).querySelector("[data-phx-ref-loading], [data-phx-ref]") !== null ||
      Boolean(client()?.transitions?.transitions?.size),
    awaits() {
      const { transitions, pendingOps } = client()?.transitions ?? {};
      if (transitions?.size && pendingOps?.length) return "a patch that a transition holds back";
      const isConnecting = [...connections.values()].includes(false) || now() < lastChange + stepEnd.retry;
      return (
        channels.awaitedJoin() ??
        (isConnecting && unjoined() && !channels.refusal() ? "the live socket to connect" : undefined)
      );
    },
    delayAt(element) {
      const source = plain(element).closest("[phx-debounce], [phx-throttle]");
      const given =
        source && (plain(source).getAttribute("phx-debounce") ?? plain(source).getAttribute("phx-throttle"));
      return given === "" ? DEFAULT_DELAY : Number(given) || 0;
    },
    watchSocket: (url, connection) => (/[?&]vsn=/.test(url) ? watch(url, connection) : undefined),
    claimsRequest(url, request, body) {
      if (!/\/longpoll\?(.*&)?vsn=/.test(url)) return false;
      const isFirst = !/[?&]token=(?!null\b)/.test(url);
      if (isFirst) poll = beginPolling(url);
      const polling = poll;
      if (!polling) return true;
      polling.url = url;
      if (typeof body === "string") for (const message of body.split("\n")) polling.listener.sent(message);
      else request.addEventListener("loadend", () => hearPoll(polling, request, isFirst));
      return true;
    },
    report() {
      const view = refusedAt && connections.size === 0 && now() >= lastChange + stepEnd.retry ? unjoined() : undefined;
      const unconnected =
        view && `The live view #${view.id} could not connect to ${refusedAt}: the connection was refused or closed.`;
      const { crash, ...rest } = channels.report();
      return { ...rest, fault: crash ?? (expectsLive ? (channels.refusal() ?? unconnected) : undefined) };
    },
  };
}
