import { metaContents } from "../../../dom/metadata.ts";
import { flattenNames } from "../../../forms/nested-names.ts";
import { ACCEPT_LANGUAGE, USER_AGENT } from "../../../net/client/request-headers.ts";
import { listOf } from "../../../support/objects.ts";
import type { DriverHost } from "../../driver.ts";
import type { JsonObject } from "../json.ts";
import { LiveSocket } from "./socket.ts";
import type { WireOptions } from "./wire.ts";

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

function wireOptions(host: DriverHost): WireOptions {
  const { context, page } = host;
  const { client, settings } = context;
  const { socketPath = "/live" } = settings.live || {};
  const url = new URL(page.url.origin);
  url.pathname = `${socketPath.replace(/\/(websocket)?$/, "")}/websocket`;
  url.search = queryOf({ ...connectParams(host), _mounts: 0, vsn: "2.0.0" });
  const browserHeaders = { origin: url.origin, "user-agent": USER_AGENT, "accept-language": ACCEPT_LANGUAGE };
  const headers = client.withCredentials({ url, method: "GET", initiator: page.url }, browserHeaders);
  const connector = client.transport.connector.bind(client.transport, url);
  return { url, headers, connector, maxFrameBytes: settings.limits.frameBytes };
}

/** Opens the page's socket, with the session's cookies and headers. It is always on the page's own origin. */
export function connectSocket(host: DriverHost, onReconnect: (code: number) => void): LiveSocket {
  const { live } = host.context.settings;
  return new LiveSocket({
    wireOptions: () => wireOptions(host),
    signal: host.signal,
    pageUrl: () => host.page.url.href,
    onReconnect: live !== false && live.reconnect ? onReconnect : undefined,
  });
}
