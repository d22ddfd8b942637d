import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";

/** Listens on a loopback port until the end of the current test, and gives the origin. */
export async function serve(app: RequestListener | Server): Promise<string> {
  const server = typeof app === "function" ? createServer(app) : app;
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** A listener that answers every request with this page. */
export const pageApp =
  (html: string): RequestListener =>
  (_request, response) =>
    response.setHeader("content-type", "text/html; charset=utf-8").end(`<!doctype html>${html}`);
