import { once } from "node:events";
import { createServer, type IncomingMessage, type RequestListener, type Server } from "node:http";
import type { Socket } from "node:net";
import { NavigationError, type Session, type Target } from "passerby";
import { expect } from "vitest";
import { serve } from "./serve.ts";

type Mount = (server: Server) => Promise<Target>;

/** The two ways to reach a server, for `describe.each`. */
export const TARGETS: [name: string, mount: Mount][] = [
  ["by URL", serve],
  ["in-process", async (server) => server],
];

export const HTML = { "content-type": "text/html; charset=utf-8" };

export const HOME = `<!doctype html><h1>Home</h1><a href="/fault">Go</a>
  <form method="post" action="/fault"><button>Send</button></form>`;

/** A server with a sound page at `/`, which leaves every other path to `handler`. */
export function appWith(handler: RequestListener, home = HOME) {
  const requests: string[] = [];
  const sockets = new Set<Socket>();
  const server = createServer((request, response) => {
    requests.push(`${request.method} ${request.url}`);
    sockets.add(request.socket);
    if (request.url === "/") response.writeHead(200, HTML).end(home);
    else handler(request, response);
  });
  // The client has to close what it opened: the server never does.
  server.keepAliveTimeout = 0;
  const allClosed = () => Promise.all([...sockets].map(closing));
  return { server, requests, sockets, allClosed };
}

export const closing = (socket: Socket): Promise<unknown> =>
  socket.closed ? Promise.resolve() : new Promise((resolve) => socket.once("close", resolve));

export async function bodyOf(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  await once(
    request.on("data", (chunk) => chunks.push(chunk)),
    "end",
  );
  return Buffer.concat(chunks);
}

/** The error of a chain that must fail. */
export async function failureOf(chain: PromiseLike<unknown>): Promise<Error> {
  return chain.then(
    () => expect.unreachable("the step passed"),
    (error) => error,
  );
}

/** The first line of a NavigationError's message, with `ORIGIN` for the server's own. */
export async function navigationFailure(chain: PromiseLike<unknown>): Promise<string> {
  const error = await failureOf(chain);
  expect(error).toBeInstanceOf(NavigationError);
  return error.message.split("\n")[0].replace(/https?:\/\/(localhost|127\.0\.0\.1:\d+)/g, "ORIGIN");
}

export async function expectUsable(session: Session): Promise<void> {
  await session.visit("/").assertStatus(200).assertHas("h1", "Home");
}
