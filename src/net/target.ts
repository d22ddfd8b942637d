import { createServer, type RequestListener, type Server } from "node:http";
import { type FetchApp, fetchListener } from "./fetch-bridge.ts";
import { isHttp, parseUrl } from "./urls.ts";

/** Express, Connect, `koa.callback()`, or any function that `http.createServer` takes. */
type Listener = (request: never, response: never) => unknown;

interface KoaApp {
  callback(): Listener;
}

interface FastifyApp {
  readonly server: object;
  ready(): PromiseLike<unknown>;
}

/** The app under test: a base URL, or an app that runs in this process. */
export type Target = string | URL | Listener | Server | KoaApp | FastifyApp | FetchApp;

/** An app in this process. There is one for each target, so that its sessions can share connections. */
export interface InProcessApp {
  readonly server: () => Promise<Server>;
}

export interface ResolvedTarget {
  readonly base: URL;
  readonly app?: InProcessApp;
}

const apps = new WeakMap<object, InProcessApp>();

const hasMethod = (target: object, name: string): boolean => typeof Reflect.get(target, name) === "function";

const isServer = (target: object): target is Server =>
  hasMethod(target, "listen") && hasMethod(target, "getConnections");

/** Makes the server on first use, when the app has all its routes. */
function serving(listener: () => Listener): InProcessApp {
  let server: Server | undefined;
  return { server: async () => (server ??= createServer(listener() as RequestListener)) };
}

function appFor(target: object): InProcessApp | undefined {
  if (typeof target === "function") return serving(() => target as Listener);
  if (isServer(target)) return { server: async () => target };
  if (hasMethod(target, "ready") && "server" in target) {
    const fastify = target as FastifyApp;
    return { server: async () => fastify.ready().then(() => fastify.server as Server) };
  }
  if (hasMethod(target, "callback")) return serving(() => (target as KoaApp).callback());
  return hasMethod(target, "fetch") ? serving(() => fetchListener(target as FetchApp)) : undefined;
}

/** A listening server keeps its real address, which its own links may name. */
function defaultOrigin(target: object): string {
  if (!isServer(target)) return "http://localhost";
  const scheme = "setSecureContext" in target ? "https" : "http";
  const address = target.address();
  return typeof address === "object" && address ? `${scheme}://127.0.0.1:${address.port}` : `${scheme}://localhost`;
}

/** Parses an http or https URL that a test gave as `what`. */
export function httpUrl(what: string, given: string | URL): URL {
  const url = parseUrl(String(given));
  if (url && isHttp(url)) return url;
  const shown = JSON.stringify(String(given).replace(/[^/]*@/, ""));
  throw new TypeError(`${what} must be an http or https URL, such as "http://localhost:4000", not ${shown}.`);
}

export function resolveTarget(target: unknown, origin: string | URL | undefined): ResolvedTarget {
  const isObject = (typeof target === "object" && target !== null) || typeof target === "function";
  if (typeof target === "string" || (isObject && "href" in target)) {
    if (origin !== undefined)
      throw new TypeError("The option origin is for apps in this process: a URL is its own origin.");
    return { base: httpUrl("The target", target as string | URL) };
  }
  const app = isObject ? (apps.get(target) ?? appFor(target)) : undefined;
  if (!isObject || !app) {
    const hint = isObject && hasMethod(target, "then") ? " This is a promise: await it first." : "";
    throw new TypeError(
      `The target must be a URL, a request listener, an http.Server, a Fastify or Koa instance, or { fetch }.${hint}`,
    );
  }
  apps.set(target, app);
  return { base: httpUrl("The option origin", origin ?? defaultOrigin(target)), app };
}
