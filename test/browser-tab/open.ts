import type { RequestListener } from "node:http";
import { createSession, type SessionOptions } from "passerby";
import { onTestFinished } from "vitest";

export type Routes = Record<string, string | RequestListener>;

/** An app of these pages. A path that ends in `.js` or `.css` is of that type. */
export const routesApp =
  (routes: Routes): RequestListener =>
  (request, response) => {
    const path = String(request.url).replace(/\?.*/, "");
    const route = routes[path];
    if (typeof route === "function") return route(request, response);
    const type = { js: "text/javascript", css: "text/css" }[path.replace(/.*\./, "")];
    response.writeHead(route === undefined ? 404 : 200, { "content-type": `${type ?? "text/html"}; charset=utf-8` });
    response.end(type ? route : `<!doctype html>${route ?? "Not found"}`);
  };

/** A session in a browser that has visited nothing yet. It closes with the test. */
export function browse(target: Parameters<typeof createSession>[0], options?: SessionOptions) {
  const session = createSession(target, { browser: true, timeout: 20_000, requestTimeout: 30_000, ...options });
  onTestFinished(() => session.close());
  return session;
}

/** A session in a browser on a page of this markup. */
export const open = (html: string, routes?: Routes, options?: SessionOptions) =>
  browse(routesApp({ "/": html, ...routes }), options).visit("/");

/** For an assertion that must hold at once, because the step before it has waited. */
export const AT_ONCE = { timeout: 0 };

/** Answers after many frames, so that a step which does not wait for it is seen not to. */
export const slowly =
  (text: string): RequestListener =>
  (_, response) =>
    void setTimeout(() => response.end(text), 300);
