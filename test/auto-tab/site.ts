import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { createSession, type SessionOptions } from "passerby";
import { onTestFinished } from "vitest";
import { packageFile } from "../helpers/in-browser.ts";

type Route =
  string | ((body: string, response: ServerResponse, request: IncomingMessage) => string | undefined | ServerResponse);
export type Routes = Record<string, Route>;

const LIBRARIES = {
  "/htmx.js": "htmx2/dist/htmx.min.js",
  "/htmx4.js": "htmx4/dist/htmx.min.js",
  "/sse.js": "htmx-ext-sse/dist/sse.js",
  "/ws.js": "htmx-ext-ws/dist/ws.js",
  "/turbo.js": "@hotwired/turbo/dist/turbo.es2017-umd.js",
  "/turbo.esm.js": "@hotwired/turbo/dist/turbo.es2017-esm.js",
  "/alpine.js": "alpinejs/dist/cdn.min.js",
  "/rails-ujs.js": "@rails/ujs/app/assets/javascripts/rails-ujs.js",
};

export const library = (path: keyof typeof LIBRARIES) => packageFile(LIBRARIES[path]);

export const script = (...paths: string[]) => paths.map((path) => `<script src="${path}"></script>`).join("");

/** A script of the app's own that does nothing. */
export const OWN = "<script>window.views = 1</script>";

export const seeOther =
  (location: string, headers = {}) =>
  (_: string, response: ServerResponse) =>
    response.writeHead(303, { location, ...headers }).end();

/** An app of these routes, by path or by method and path, which also serves the libraries. */
export function site(routes: Routes) {
  const requests: string[] = [];
  async function app(request: IncomingMessage, response: ServerResponse) {
    const body = (await text(request)).replace(/-+\w{16,}-*/g, "");
    const path = request.url.replace(/\?.*/, "");
    requests.push(`${request.method} ${request.url} ${body}`.trim());
    const type = { js: "text/javascript", css: "text/css" }[path.replace(/.*\./, "")];
    response.setHeader("content-type", `${type ?? "text/html"}; charset=utf-8`);
    const route = routes[`${request.method} ${path}`] ?? routes[path] ?? (LIBRARIES[path] && library(path));
    if (route === undefined) return response.writeHead(404).end();
    const answer = typeof route === "function" ? route(body, response, request) : route;
    if (typeof answer === "string") response.end(answer);
  }
  return { app, requests, changes: () => requests.filter((line) => !line.startsWith("GET")) };
}

export function sessionOn(app: Parameters<typeof createSession>[0], options: SessionOptions) {
  const session = createSession(app, { requestTimeout: 30_000, ...options });
  onTestFinished(() => session.close());
  return session;
}

/** A session of "auto" on this page. */
export function openAuto(html: string, routes?: Routes, options?: SessionOptions) {
  const made = site({ "/": `<!doctype html>${html}`, ...routes });
  const session = sessionOn(made.app, { browser: "auto", ...options });
  return { ...made, session, visit: () => session.visit("/") };
}
