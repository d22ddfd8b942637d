import { createServer } from "node:http";
import { expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { HeardWebSocket } from "../../../src/drivers/common/heard-web-socket.ts";
import { serve } from "../../helpers/serve.ts";

function eventsAt(origin: string) {
  const types = [];
  return new Promise((resolve) => {
    new HeardWebSocket(new URL(origin), {}, ({ type }) => types.push(type) && type === "close" && resolve(types));
  });
}

test("undici raises every event of a connection through dispatchEvent", async () => {
  const server = createServer();
  new WebSocketServer({ server }).on("connection", (socket) => socket.send("Hi", () => socket.close()));
  expect(await eventsAt(await serve(server))).toEqual(["open", "message", "close"]);
});

test("and those of a refused handshake, none of them before the constructor has returned", async () => {
  expect(await eventsAt(await serve((_, response) => response.writeHead(403).end()))).toEqual(["error", "close"]);
});
