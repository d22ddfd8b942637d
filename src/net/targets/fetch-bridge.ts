import type { IncomingMessage, ServerResponse } from "node:http";
import { nextTurn } from "../../support/clock.ts";

/** An app with a web-standard handler, such as Hono's, or `{ fetch: handler }`. */
export interface FetchApp {
  fetch(request: Request): Response | Promise<Response>;
}

/** Reads only when the handler does. `Readable.toWeb` would read far ahead, and a cancel would cut the connection. */
function bodyOf(incoming: IncomingMessage): ReadableStream<Uint8Array> {
  const chunks = incoming.iterator({ destroyOnReturn: false });
  return new ReadableStream(
    {
      async pull(controller) {
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      async cancel() {
        await chunks.return?.();
        incoming.resume();
      },
    },
    { highWaterMark: 0 },
  );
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
    body: method === "GET" || method === "HEAD" ? null : bodyOf(incoming),
    ...{ duplex: "half" },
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
  const cancel = (): void => void reader.cancel().catch(() => {});
  if (outgoing.destroyed || outgoing.req.method === "HEAD") return cancel();
  outgoing.once("close", cancel);
  for (let next = await reader.read(); !next.done && !outgoing.destroyed; next = await reader.read()) {
    // An empty chunk never fills the socket, so nothing else would let the event loop turn.
    if (next.value.length === 0) await nextTurn();
    else if (!outgoing.write(next.value)) await drained(outgoing);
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
