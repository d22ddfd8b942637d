import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { quote } from "../../errors/wording.ts";
import type { OriginPattern } from "../origins.ts";
import { isHttp, parseUrl } from "../urls.ts";
import { type FetchApp, fetchListener } from "./fetch-bridge.ts";

/** Express, Connect, `koa.callback()`, or any function that `http.createServer` takes. */
type Listener = {
  // A method, so that its parameters may also be a framework's subclasses of these.
  listener(request: IncomingMessage, response: ServerResponse): unknown;
}["listener"];

interface KoaApp {
  callback(): Listener;
}

interface FastifyApp {
  readonly server: object;
  ready(): PromiseLike<unknown>;
}

interface NextApp {
  prepare(): Promise<unknown>;
  getRequestHandler(): Listener;
}

interface NestApp {
  init(): Promise<unknown>;
  getHttpServer(): unknown;
  getHttpAdapter(): { getInstance(): unknown };
}

/** The app under test: a base URL, or an app that runs in this process. */
export type Target = string | URL | Listener | Server | KoaApp | FastifyApp | NextApp | NestApp | FetchApp;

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

const isFastify = (target: object): target is FastifyApp => hasMethod(target, "ready") && "server" in target;

const isNext = (target: object): target is NextApp =>
  hasMethod(target, "getRequestHandler") && hasMethod(target, "prepare");

const isNest = (target: object): target is NestApp => hasMethod(target, "getHttpAdapter") && hasMethod(target, "init");

const isObject = (value: unknown): value is object => Object(value) === value;

export const speaksTls = (server: object): boolean => "setSecureContext" in server;

/** Whether this is a framework's app or a server, and not just any function. */
export const isApp = (value: unknown): boolean =>
  isObject(value) && (hasMethod(value, "listen") || (hasMethod(value, "fetch") && hasMethod(value, "route")));

/** The server that the target is or has. */
function serverOf(target: object): Server | undefined {
  const server = isNest(target) ? target.getHttpServer() : isFastify(target) ? target.server : target;
  return isObject(server) && isServer(server) ? server : undefined;
}

/** Makes the server on first use, when the app has all its routes. */
function serving(listener: () => Listener): InProcessApp {
  let server: Server | undefined;
  return { server: async () => (server ??= createServer(listener())) };
}

/** Starts the app once, on first use. */
function starting(start: () => Promise<Server>): InProcessApp {
  let started: Promise<Server> | undefined;
  return { server: () => (started ??= start()) };
}

/** Until `prepare()`, Next's getters throw. A second call would start a second server inside it. */
function isPrepared(app: NextApp): boolean {
  try {
    return Reflect.get(app, "requestHandler") !== undefined;
  } catch {
    return false;
  }
}

async function startNext(app: NextApp): Promise<Server> {
  if (!isPrepared(app)) await app.prepare();
  return createServer(app.getRequestHandler());
}

async function startNest(app: NestApp): Promise<Server> {
  await app.init();
  const framework = app.getHttpAdapter().getInstance();
  if (isObject(framework) && isFastify(framework)) await framework.ready();
  return app.getHttpServer() as Server;
}

function appFor(target: object): InProcessApp | undefined {
  if (typeof target === "function") return serving(() => target as Listener);
  if (isNest(target)) return starting(() => startNest(target));
  if (isNext(target)) return starting(() => startNext(target));
  if (isServer(target)) return { server: async () => target };
  if (isFastify(target)) return { server: async () => target.ready().then(() => target.server as Server) };
  if (hasMethod(target, "callback")) return serving(() => (target as KoaApp).callback());
  return hasMethod(target, "fetch") ? serving(() => fetchListener(target as FetchApp)) : undefined;
}

/** Undefined if `target` is no app. */
export function inProcessApp(target: unknown): InProcessApp | undefined {
  const app = isObject(target) ? (apps.get(target) ?? appFor(target)) : undefined;
  if (app) apps.set(target as object, app);
  return app;
}

/** A listening server keeps its real address, which its own links may name. */
function defaultOrigin(server: Server | undefined): string {
  const scheme = server && speaksTls(server) ? "https" : "http";
  const address = server?.address();
  return typeof address === "object" && address ? `${scheme}://127.0.0.1:${address.port}` : `${scheme}://localhost`;
}

/** Parses an http or https URL that a test gave as `what`. */
export function httpUrl(what: string, given: string | URL): URL {
  const url = parseUrl(String(given));
  if (url && isHttp(url)) return url;
  const shown = JSON.stringify(String(given).replace(/[^/]*@/, ""));
  throw new TypeError(`${what} must be an http or https URL, such as "http://localhost:4000", not ${shown}.`);
}

function wrongTarget(target: unknown): TypeError {
  let hint = "";
  if (isObject(target) && hasMethod(target, "then")) hint = " This is a promise: await it first.";
  else if (isObject(target) && "default" in target) hint = " Did you mean its default export?";
  return new TypeError(
    `The target must be a URL, a request listener, an http.Server, a Fastify or Koa instance, or { fetch }.${hint}`,
  );
}

export function resolveTarget(target: unknown, origin: string | URL | undefined): ResolvedTarget {
  if (typeof target === "string" || (isObject(target) && "href" in target)) {
    if (origin !== undefined)
      throw new TypeError("The option origin is for apps in this process: a URL is its own origin.");
    return { base: httpUrl("The target", target as string | URL) };
  }
  const app = inProcessApp(target);
  if (!app) throw wrongTarget(target);
  const server = serverOf(target as object);
  if (server && hasMethod(server, "updateSettings") && !speaksTls(server)) {
    throw new TypeError("The target speaks only HTTP/2 without TLS, which neither browsers nor sessions do.");
  }
  return { base: httpUrl("The option origin", origin ?? defaultOrigin(server)), app };
}

/** Reads an entry of the option `aliases`, such as `https://*.example.test`. */
export function aliasPattern(given: string | URL, { app }: ResolvedTarget): OriginPattern {
  if (!app) throw new TypeError("The option aliases is for apps in this process. For a URL, use allowedOrigins.");
  const text = String(given);
  const bare = text.replace(/^([a-z]+:\/\/)(\*|%2A)\./i, "$1");
  const url = httpUrl("An alias", bare);
  if (/\*|%2A/.test(url.hostname) || url.href !== `${url.origin}/`)
    throw new TypeError(
      `An alias must be an origin, in which only a leading "*." stands for any subdomain, not ${quote(text.replace(/[^/]*@/, ""))}.`,
    );
  return { url, isWildcard: bare !== text };
}
