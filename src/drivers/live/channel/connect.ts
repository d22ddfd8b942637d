import { metaContents } from "../../../dom/metadata.ts";
import { flattenNames } from "../../../forms/nested-names.ts";
import { listOf } from "../../../support/objects.ts";
import { connectionOptions } from "../../common/page-socket.ts";
import type { DriverHost } from "../../driver.ts";
import type { JsonObject } from "../json.ts";
import { encodeFrame } from "./frames.ts";
import { LiveSocket } from "./socket.ts";

/** What an app's `new LiveSocket(…, { params })` would hold. */
export function connectParams({ context, page: { document } }: DriverHost): JsonObject {
  const { live } = context.settings;
  return { _csrf_token: metaContents(document, "name", "csrf-token")[0], ...(live ? live.params : undefined) };
}

function queryOf(params: JsonObject): string {
  const pairs = flattenNames(params).flatMap(([name, value]): [string, string][] =>
    value === undefined
      ? []
      : listOf(value).map((item, index) => [Array.isArray(value) ? `${name}[${index}]` : name, String(item)]),
  );
  return new URLSearchParams(pairs).toString();
}

const HEARTBEAT = encodeFrame({ joinRef: null, ref: "heartbeat", topic: "phoenix", event: "heartbeat", payload: {} });

function socketUrl(host: DriverHost): URL {
  const { socketPath = "/live" } = host.context.settings.live || {};
  const url = new URL(host.page.url.origin);
  url.pathname = `${socketPath.replace(/\/(websocket)?$/, "")}/websocket`;
  url.search = queryOf({ ...connectParams(host), _mounts: 0, vsn: "2.0.0" });
  return url;
}

/** Opens the page's socket, with the session's cookies and headers. It is always on the page's own origin. */
export function connectSocket(host: DriverHost, onReconnect: (code: number) => void): LiveSocket {
  const { live } = host.context.settings;
  return new LiveSocket({
    connectionOptions: () => ({ ...connectionOptions(host, socketUrl(host)), heartbeat: HEARTBEAT }),
    signal: host.signal,
    pageUrl: () => host.page.url.href,
    onReconnect: live !== false && live.reconnect ? onReconnect : undefined,
  });
}
