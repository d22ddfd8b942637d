// The floor: the same requests on a kept connection, and a parse of each answer. Nothing else.
import { createServer } from "node:http";
import { parse, parseFragment } from "parse5";
import { Client, WebSocket } from "undici";
import { listen, orders, SIGN_IN, USER } from "./app.mjs";
import { hypermediaApp } from "./hypermedia.mjs";

function browse(origin) {
  const client = new Client(origin);
  async function send(path, expected, options) {
    const response = await client.request({ path, method: "GET", ...options });
    if (response.statusCode !== expected) throw new Error(`${path} answered ${response.statusCode}`);
    return [await response.body.text(), response.headers];
  }
  return {
    async read(path, options) {
      const [markup] = await send(path, 200, options);
      (markup.startsWith("<!doctype") ? parse : parseFragment)(markup);
    },
    post: async (path, fields, headers) =>
      (await send(path, 303, { method: "POST", headers, body: `_csrf=token1&${fields}` }))[1],
  };
}

export async function flow(origin) {
  const { read, post } = browse(origin ?? (await listen()));
  return async () => {
    await read("/");
    await read("/sign-in");
    const headers = { cookie: (await post("/sign-in", SIGN_IN))["set-cookie"].split(";")[0] };
    await read("/dashboard", { headers });
    await read("/users/new", { headers });
    await post("/users", USER, headers);
    await read("/users/1", { headers });
  };
}

export const streamedFlow = async () => flow(await (await import("./streamed.mjs")).listenStreamed());

export async function table(rows, origin) {
  const { read, post } = browse(origin ?? (await listen()));
  return async () => {
    await read(`/orders/${rows}`);
    await post(`/orders/${rows}`, orders(rows));
    await read(`/orders/${rows}?shipped`);
  };
}

export async function oneParse(rows) {
  const markup = await (await fetch(`${await listen()}/orders/${rows}`)).text();
  return () => parse(markup);
}

const hypermediaFlow =
  (...requests) =>
  async () => {
    const { read } = browse(await listen(createServer(hypermediaApp)));
    return async () => {
      for (const [method, path, body] of requests) await read(path, { method, body });
    };
  };

export const htmxFlow = hypermediaFlow(
  ["GET", "/htmx/20"],
  ["GET", "/htmx/search?q=co"],
  ["GET", "/htmx/edit"],
  ["PUT", "/htmx/save", "name=Sam"],
  ["DELETE", "/htmx/delete"],
);

export const turboFlow = hypermediaFlow(
  ["GET", "/turbo"],
  ["GET", "/turbo/list"],
  ["GET", "/turbo/edit"],
  ["POST", "/turbo/save", "name=Sam"],
);

/** Sends a click's frame, and parses its reply. */
export async function liveClick() {
  const origin = await (await import("./live.mjs")).listenLive();
  const socket = new WebSocket(`${origin.replace("http", "ws")}/live/websocket`);
  await new Promise((resolve) => socket.addEventListener("open", resolve));
  let onReply;
  socket.addEventListener("message", ({ data }) => onReply(JSON.parse(data)));
  return () =>
    new Promise((resolve) => {
      onReply = resolve;
      socket.send(
        JSON.stringify(["1", "2", "lv:main", "event", { type: "click", event: "add", value: { value: "" } }]),
      );
    });
}
