import { createServer, type RequestListener } from "node:http";
import { createSession, type SessionOptions } from "passerby";
import { onTestFinished } from "vitest";

/** A text is the body of a 200. */
export type Routes = Record<string, string | RequestListener>;

export const answer =
  (status: number, body = "", headers = {}): RequestListener =>
  (_request, response) =>
    response.writeHead(status, { "content-type": "text/html; charset=utf-8", ...headers }).end(body);

/** A session that has yet to visit, and the requests that its app gets, but for `/`. */
export function sessionOn(routes: Routes, options: SessionOptions) {
  const requests = [];
  const server = createServer((request, response) => {
    const route = routes[request.url.split("?")[0]] ?? answer(404);
    if (request.url !== "/") requests.push(request);
    (typeof route === "string" ? answer(200, route) : route)(request, response);
  });
  const session = createSession(server, { timeout: 0, ...options });
  onTestFinished(() => session.close());
  return { session, requests, server };
}
