import { execFile } from "node:child_process";
import { createServer } from "node:http";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { builtPackage } from "../../helpers/built.ts";
import { serve } from "../../helpers/serve.ts";

test("open streams, sockets and polls keep no process alive", async () => {
  const page = `<script src=/app.js></script><p hx-ext=sse sse-connect=/events sse-swap=message></p>
    <p hx-ext=ws ws-connect=/ws hx-get=/ hx-trigger="every 1s"></p><turbo-stream-source src=/events></turbo-stream-source>`;
  const server = createServer((request, response) => {
    if (request.url === "/events")
      response.writeHead(200, { "content-type": "text/event-stream" }).write("data: Pushed\n\n");
    else response.setHeader("content-type", "text/html").end(page);
  });
  new WebSocketServer({ server });
  const script = `require("passerby").visit("${await serve(server)}", "/", { htmx: { version: 2 }, turbo: true })
    .assertText("Pushed", { timeout: 20000 }).then((session) => console.log((globalThis.kept = session).path))`;
  const { root } = await builtPackage();
  expect((await promisify(execFile)(process.execPath, ["--eval", script], { cwd: root })).stdout).toBe("/\n");
});
