// A LiveView server with a counter on a 25 KB page, and a stream.
import { createServer } from "node:http";
import { WebSocketServer } from "ws";
import { listen } from "./app.mjs";
import { body, layout } from "./pages.mjs";

const counterStatics = body('<p id="count">Count: @@</p><button phx-click="add">Add one</button>').split("@@");
const streamStatics = ['<button phx-click="append">Append</button><ul id="songs" phx-update="stream">', "</ul>"];
const rowStatics = [
  '<li id="song-',
  '" class="flex gap-2"><span>Song ',
  '</span><button phx-click="delete">Delete</button></li>',
];

/** The limit keeps the number of rows as it was. */
const inserted = (ids, limit) => ({
  k: { ...ids.map((id) => ({ 0: String(id), 1: String(id) })), kc: ids.length },
  stream: ["0", ids.map((id) => [`song-${id}`, -1, limit, false]), []],
});

function view(socket) {
  let count = 0;
  let rows = 0;
  function responseTo(event, payload) {
    if (event === "event")
      return { diff: { 0: payload.event === "add" ? String(++count) : inserted([rows + ++count], -rows) } };
    if (event !== "phx_join") return {};
    rows = Number(new URL(payload.url).searchParams.get("rows"));
    const ids = Array.from({ length: rows }, (_, index) => index + 1);
    const rendered = rows
      ? { s: streamStatics, 0: { s: rowStatics, ...inserted(ids, null) } }
      : { s: counterStatics, 0: "0" };
    return { rendered, liveview_version: "1.2.10" };
  }
  socket.on("message", (data) => {
    const [joinRef, ref, topic, event, payload] = JSON.parse(data);
    socket.send(
      JSON.stringify([joinRef, ref, topic, "phx_reply", { status: "ok", response: responseTo(event, payload) }]),
    );
  });
}

export function listenLive() {
  const page = layout("Live", "token", '<div id="main" data-phx-main data-phx-session="session"></div>');
  const server = createServer((_request, response) =>
    response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(page),
  );
  new WebSocketServer({ server }).on("connection", view);
  return listen(server);
}
