import type { IncomingMessage, ServerResponse } from "node:http";
import { Readable } from "node:stream";

/** An app with a web-standard handler, such as Hono's, or `{ fetch: handler }`. */
export interface FetchApp {
  fetch(request: Request): Response | Promise<Response>;
}

function toRequest(incoming: IncomingMessage, outgoing: ServerResponse): Request {
  const { method = "GET", rawHeaders, socket } = incoming;
  const headers = new Headers();
  for (let at = 0; at < rawHeaders.length; at += 2)
    headers.append(rawHeaders[at] as string, rawHeaders[at + 1] as string);
  const aborter = new AbortController();
  outgoing.once("close", () => outgoing.writableFinished || aborter.abort());
  const scheme = (socket as { encrypted?: boolean }).encrypted ? "https" : "http";
  return new Request(`${scheme}://${incoming.headers.host}${incoming.url}`, {
    method,
    headers,
    signal: aborter.signal,
    body: method === "GET" || method === "HEAD" ? null : (Readable.toWeb(incoming) as ReadableStream),
    duplex: "half",
  });
}

const drained = (outgoing: ServerResponse): Promise<void> =>
  new Promise((resolve) => {
    const done = (): void => {
      outgoing.off("drain", done).off("close", done);
      resolve();
    };
    outgoing.on("drain", done).on("close", done);
  });

async function writeBody(body: ReadableStream, outgoing: ServerResponse): Promise<void> {
  const reader = body.getReader();
  // A stream that has failed rejects its cancellation too; the read below reports that.
  outgoing.once("close", () => reader.cancel().catch(() => {}));
  for (let next = await reader.read(); !next.done && !outgoing.destroyed; next = await reader.read()) {
    if (!outgoing.write(next.value)) await drained(outgoing);
  }
}

/** A Node request listener that hands each request to a fetch handler, streaming both ways. */
export function fetchListener(app: FetchApp): (incoming: IncomingMessage, outgoing: ServerResponse) => Promise<void> {
  return async (incoming, outgoing) => {
    const response = await app.fetch(toRequest(incoming, outgoing));
    if (typeof response?.status !== "number") throw new TypeError("The app's fetch handler did not return a Response.");
    // Iterating gives each Set-Cookie by itself.
    outgoing.writeHead(response.status, response.statusText || undefined, [...response.headers].flat());
    if (response.body) await writeBody(response.body, outgoing);
    outgoing.end();
  };
}
