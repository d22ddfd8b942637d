import { createServer, type IncomingMessage, type RequestListener, type Server } from "node:http";
import { onTestFinished } from "vitest";
import { type WebSocket, WebSocketServer } from "ws";

/** What the client sent, and the means to answer it. */
export interface Message {
  topic: string;
  event: string;
  // biome-ignore lint/suspicious/noExplicitAny: whatever JSON the client sent
  payload: any;
  socket: WebSocket;
  reply(response?: unknown, status?: string): void;
  /** Sends an unasked message on the same channel. */
  push(event: string, payload: unknown): void;
}

export interface LiveServerOptions {
  /** The main view's markup: the HTTP render and, unless `rendered` is given, the connected one. */
  html?: string;
  rendered?: unknown;
  /** Goes after the view in the HTTP render. */
  outside?: string;
  head?: string;
  version?: string;
  /** Sees each message first. Return true to leave the answer to the test; otherwise it gets an empty "ok". */
  onMessage?: (message: Message) => unknown;
  /** Answers an `event` message with a diff. */
  onEvent?: (payload: Message["payload"], message: Message) => unknown;
  /** Serves everything but a GET of `/`. */
  http?: RequestListener;
}

export interface LiveServer {
  /** Not listening: use it as an in-process target, or give it to `serve`. */
  server: Server;
  messages: Message[];
  /** The payloads of the `event` messages. */
  events: Message["payload"][];
  upgrades: IncomingMessage[];
  /** Sends an unasked message to the view that joined last as `topic`. */
  push(event: string, payload: unknown, topic?: string): void;
}

function decode(data: Buffer, isBinary: boolean) {
  if (!isBinary) return JSON.parse(data.toString());
  let at = 5;
  const fields = [1, 2, 3, 4].map((index) => {
    const start = at;
    at += data[index];
    return data.toString("utf8", start, at);
  });
  return [...fields, data.subarray(at)];
}

/** A server that speaks the LiveView protocol with one scripted view, `lv:main`, at `/`. */
export function createLiveServer(options: LiveServerOptions = {}): LiveServer & { close(): void } {
  const { html = "", rendered = { s: [html] }, outside = "", head = "", version = "1.2.10" } = options;
  const messages: Message[] = [];
  const events: Message["payload"][] = [];
  const upgrades: IncomingMessage[] = [];

  const server = createServer((request, response) => {
    if (options.http && (request.method !== "GET" || request.url !== "/")) return options.http(request, response);
    response.setHeader("content-type", "text/html; charset=utf-8");
    response.end(
      `<!doctype html><html><head><meta name="csrf-token" content="csrf">${head}</head><body>` +
        `<div id="main" data-phx-main data-phx-session="session" data-phx-static="static">${html}</div>${outside}</body></html>`,
    );
  });

  function answer(message: Message) {
    const { event, payload, topic, reply } = message;
    if (options.onMessage?.(message) === true) return;
    if (event === "phx_join" && topic === "lv:main") return reply({ rendered, liveview_version: version });
    if (event === "cids_destroyed") return reply(payload);
    const diff = event === "event" ? options.onEvent?.(payload, message) : undefined;
    reply(diff ? { diff } : {});
  }

  const sockets = new WebSocketServer({ server });
  sockets.on("connection", (socket, request) => {
    upgrades.push(request);
    socket.on("error", () => {});
    socket.on("message", (data: Buffer, isBinary) => {
      const [joinRef, ref, topic, event, payload] = decode(data, isBinary);
      const send = (...frame: unknown[]) => socket.send(JSON.stringify([joinRef, ...frame]));
      const message: Message = {
        topic,
        event,
        payload,
        socket,
        reply: (response = {}, status = "ok") => send(ref, topic, "phx_reply", { status, response }),
        push: (name, body) => send(null, topic, name, body),
      };
      messages.push(message);
      if (event === "event") events.push(payload);
      answer(message);
    });
  });

  return {
    server,
    messages,
    events,
    upgrades,
    push(event, payload, topic = "lv:main") {
      const join = messages.findLast((message) => message.event === "phx_join" && message.topic === topic);
      if (!join) throw new Error(`${topic} has not joined`);
      join.push(event, payload);
    },
    close() {
      for (const socket of sockets.clients) socket.terminate();
    },
  };
}

/** As `createLiveServer`, with its sockets closed at the end of the current test. */
export function liveServer(options?: LiveServerOptions): LiveServer {
  const live = createLiveServer(options);
  onTestFinished(live.close);
  return live;
}
