import { EventEmitter } from "node:events";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { buildConnector } from "undici";
import { ForeignFailure } from "../../errors/errors.ts";
import type { ContextHolder } from "../async-context.ts";
import { callersContext } from "../async-context.ts";
import { MemorySocket } from "./memory-socket.ts";
import { isApp, speaksTls } from "./target.ts";

/** What a listener returns can show that it is no listener, and would never answer. */
function checkResult(result: unknown): void {
  if (Object.prototype.toString.call(result) === "[object Response]") {
    throw new TypeError("The app returned a Response, so it is a fetch handler: give it as { fetch: handler }.");
  }
  if (isApp(result)) throw new TypeError("The target returned an app: call it, and give the session what it returns.");
}

/**
 * A listener often goes on in the request's "data" and "end" events. There a throw would be an uncaught exception, and
 * the async context that of whoever opened the connection.
 */
function guardEvents(request: IncomingMessage, onError: (error: unknown) => void): void {
  const [context, { emit }] = [callersContext(), request];
  request.emit = (event: string, ...args: unknown[]): boolean => {
    if (event !== "data" && event !== "end") return context.runInAsyncScope(emit, request, event, ...args);
    try {
      return context.runInAsyncScope(emit, request, event, ...args);
    } catch (error) {
      onError(error);
      return true;
    }
  };
}

type RequestListener = (request: IncomingMessage, response: ServerResponse) => unknown;

function setListeners(server: Server, listeners: readonly RequestListener[]): void {
  server.removeAllListeners("request");
  for (const listener of listeners) server.on("request", listener);
}

/**
 * Emits a request through the server's own `emit`, which tracers wrap, and reports what its listeners throw or reject
 * with. `emit` gives neither their promises nor a hook, so one listener that calls them takes their place meanwhile.
 */
function emitRequest(server: Server, args: unknown[], fail: (failure: ForeignFailure) => void): boolean {
  const [request, response] = args as Parameters<RequestListener>;
  const onError = (error: unknown): void => {
    // After its answer a handler belongs to no step, so the test runner gets the error as it would from a real server.
    if (response.writableFinished) throw error;
    fail(new ForeignFailure(error));
  };
  guardEvents(request, onError);
  const listeners = server.rawListeners("request") as RequestListener[];
  const callListeners: RequestListener = (...given) => {
    setListeners(server, listeners);
    for (const listener of listeners) {
      const call = async (): Promise<void> => {
        const result = await listener.apply(server, given);
        if (result && !response.headersSent) checkResult(result);
      };
      call().catch(onError);
    }
  };
  setListeners(server, [callListeners]);
  try {
    server.emit("request", ...args);
  } catch (error) {
    onError(error);
  }
  // A wrapper has answered by itself, or will emit later.
  if (server.listeners("request").includes(callListeners)) setListeners(server, listeners);
  return true;
}

function connect(server: Server, origin: URL, holder: ContextHolder): MemorySocket {
  const { client, server: serverEnd } = MemorySocket.pair(origin, holder);
  // Node's HTTP server emits "request" on whatever took the connection. This stand-in hears the requests of this
  // connection alone, and leaves the user's server as it is. in-process.test.ts fails if Node stops doing so.
  const standIn: Server = Object.create(server);
  standIn.emit = (event: string, ...args: unknown[]): boolean =>
    holder.context.runInAsyncScope(() =>
      event === "request"
        ? emitRequest(server, args, (failure) => client.destroy(failure))
        : server.emit(event, ...args),
    );
  // An HTTP/2 server reads both, to fall back to HTTP/1.
  Object.assign(serverEnd, { server: standIn }, speaksTls(server) && { alpnProtocol: "http/1.1" });
  EventEmitter.prototype.emit.call(standIn, speaksTls(server) ? "secureConnection" : "connection", serverEnd);
  // Node has bound its parser to the stand-in by now. Apps keep things on `request.socket.server`, such as Socket.IO.
  Object.assign(serverEnd, { server });
  return client;
}

/** Connects undici to a server in this process, without a port. */
export function inProcessConnector(
  server: () => Promise<Server>,
  origin: URL,
  holder: ContextHolder,
): buildConnector.connector {
  return (_options, callback) => {
    server()
      .then((ready) => connect(ready, origin, holder))
      .then(
        (socket) => callback(null, socket as unknown as Socket),
        (error: unknown) => callback(new ForeignFailure(error), null),
      );
  };
}
