// Runs sessions in a row, and prints what they leave behind as JSON. Needs --expose-gc.
// Arguments: the package's URL, the number of sessions, and kinds to take in turn, such as "live,url,unclosed".
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocketServer } from "ws";

const [entry, total, ...kinds] = process.argv.slice(2);
const { visit } = await import(entry);

const FORM = '<form method="post" action="/"><label>Key <input type="password" name="key"></label></form>';
const VIEW = '<button phx-click="add">Add</button>';
let served = 0;
let open = 0;
let mostOpen = 0;

const server = createServer((request, response) => {
  response.setHeader("content-type", "text/html; charset=utf-8").setHeader("set-cookie", `sid=visitor-${served++}`);
  if (request.method === "POST") response.writeHead(303, { location: "/done" }).end();
  else response.end(request.url === "/live" ? `<div id="main" data-phx-main data-phx-session="s">${VIEW}</div>` : FORM);
}).on("connection", (socket) => {
  mostOpen = Math.max(mostOpen, ++open);
  // Only the sessions may keep this process alive.
  socket.once("close", () => open--).unref();
});
new WebSocketServer({ server }).on("connection", (socket) =>
  socket.on("message", (data) => {
    const [joinRef, ref, topic, event] = JSON.parse(data);
    const response = {
      phx_join: { rendered: { 0: "0", s: [`${VIEW}<b>`, "</b>"] }, liveview_version: "1.2.10" },
      event: { diff: { 0: "1" } },
    }[event];
    socket.send(JSON.stringify([joinRef, ref, topic, "phx_reply", { status: "ok", response }]));
  }),
);
await once(server.listen(0, "127.0.0.1").unref(), "listening");

async function run(count) {
  for (let index = 0; index < count; index++) {
    const kind = kinds[index % kinds.length].split(",");
    const target = kind.includes("url") ? `http://127.0.0.1:${server.address().port}` : server;
    const session = await (kind.includes("live")
      ? visit(target, "/live").clickButton("Add").assertHas("b", "1")
      : visit(target, "/")
          .within("form", (form) => form.fillIn("Key", `key-${index}`).submit())
          .assertPath("/done"));
    if (!kind.includes("unclosed")) await session.close();
  }
}

/** Connections idle out, and an unclosed live session lets go of its socket when it is collected. */
async function leftBehind() {
  for (let round = 0; round < 3 || (open > 0 && round < 200); round++) {
    globalThis.gc();
    await sleep(50);
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return { bytes: heapUsed + arrayBuffers, connections: open, handles: process.getActiveResourcesInfo().length };
}

await run(Number(total) / 5);
const before = await leftBehind();
await run((Number(total) * 4) / 5);
console.log(JSON.stringify({ before, after: await leftBehind(), mostOpen }));
