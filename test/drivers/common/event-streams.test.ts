import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { eventStreamReader } from "../../../src/net/content/event-stream.ts";
import { fails } from "../../session/steps/drivers.ts";
import { answer, sessionOn } from "./routes.ts";

const PATIENT = { timeout: 10_000 };
const TWO = "<script src=/htmx.org@2.0.11/htmx.js></script><p hx-ext=sse sse-connect=/events sse-swap=message>Old</p>";
const four = (attributes = "", config = "") =>
  `<meta name=htmx-config content="${config}"><script src=/htmx.org@4.0.1/htmx.js></script>
  <script src=/htmx.org@4.0.1/ext/hx-sse.js></script><p id=p hx-sse:connect=/events ${attributes}>Old</p>`;

/** Each of `turns` answers one connection: a text is a stream that ends, and a number a status. Later ones stay open. */
function streaming(markup: string, turns: (string | number)[], options = {}) {
  const streams = [];
  const events = (request, response) => {
    const turn = turns[streams.push(response) - 1];
    if (typeof turn === "number") return answer(turn)(request, response);
    response.writeHead(200, { "content-type": "text/event-stream" });
    if (turn === undefined) response.write("data: Standing\n\n");
    else if (turn) response.end(turn);
  };
  const { session, requests } = sessionOn({ "/": markup, "/events": events }, { htmx: true, ...options });
  const ids = () => requests.map(({ headers }) => headers["last-event-id"]);
  return { page: session.visit("/"), session, streams, ids };
}

test.for([
  ["data: a\r\ndata:b\r\n\r\n", [{ data: "a\nb" }]],
  ["\ufeffdata: é\r\r: note\rdata\r\r", [{ data: "é" }, { data: "" }]],
  ["id: 7\n\nid\n\nid: a\0\nevent: e\n\n", [{ id: "7" }, { id: "" }, { event: "e" }]],
  [":\n\nretry: 5\nretry: 6s\ndata:  two\n\ndata: unfinished\n", [{ retry: 5, data: " two" }]],
])("%j is read alike in chunks of any size", ([text, expected]: [string, unknown]) => {
  const bytes = Buffer.from(text);
  for (let size = 1; size <= bytes.length; size++) {
    const events = [];
    const feed = eventStreamReader(100, (event) => events.push(event));
    for (let at = 0; at < bytes.length; at += size) feed(bytes.subarray(at, at + size));
    expect(events).toEqual(expected);
  }
});

describe.for([
  ["htmx 2", TWO],
  ["htmx 4", four()],
])("with %s", ([, markup]) => {
  const limits = { frameBytes: 300 };

  test("a stream whose head comes late holds no step, and is heard when it comes", async () => {
    const { page, session, streams } = streaming(markup, [""], { requestTimeout: 60_000 });
    await page.assertText("Old");
    streams[0].write("data: Late\n\n");
    await session.assertText("Late", PATIENT);
  });

  test("closing the session ends a stream that has no head yet", async () => {
    const { page, session, streams } = streaming(markup, [""]);
    await page;
    await Promise.all([once(streams[0], "close"), session.close()]);
    expect(streams).toHaveLength(1);
  });

  test("the last id is sent again, also from an event without data, until an empty one clears it", async () => {
    const { page, ids } = streaming(markup, ["id: 4\n\nid: 5\n", "data: Kept\n\n", "id\n\n"]);
    await page.assertText("Standing", PATIENT);
    expect(ids()).toEqual([undefined, "4", "4", undefined]);
  });

  test("frameBytes counts neither other events nor comments", async () => {
    const { page } = streaming(markup, [`${"data: a\n\n: beat\n".repeat(99)}:${" ".repeat(2048)}\n\n`], { limits });
    await page.assertText("Standing", PATIENT);
  });

  test.for([
    ["between comments", "data: 0123456789\n:\n".repeat(30)],
    ["in one chunk with a small event", `data: a\n\ndata: ${"b".repeat(400)}\n\ndata: c\n\n`],
    ["of several bytes a character", `data: ${"€".repeat(101)}\n\n`],
  ])("an event that grows past frameBytes %s is an error", async ([, text]) => {
    await fails(
      streaming(markup, [text], { limits }).page.assertText("Never", PATIENT),
      "NavigationError",
      "frameBytes",
    );
  });
});

test("an EventSource sends its id as UTF-8, and gives up on an answer that is no stream", async () => {
  const { page, ids } = streaming(TWO, ["id: é\n\n", 503]);
  await fails(page.assertText("Standing", PATIENT), "AssertionError", "could not connect again");
  expect(ids()).toEqual([undefined, "Ã©"]);
});

describe("htmx 4", () => {
  test("tries again after an answer that is no stream", async () => {
    const { page, streams } = streaming(four(), ["data: First\n\n", 503, 204]);
    await page.assertText("Standing", PATIENT);
    expect(streams).toHaveLength(4);
  });

  test.for([
    ["reconnect in the page's settings", four("", "sse.reconnect:false"), 1],
    ["reconnectMaxAttempts", four("hx-config='sse.reconnectMaxAttempts:2'", "sse.reconnect:true"), 3],
  ])("obeys %s", async ([, markup, count]: [string, string, number]) => {
    const { page, streams } = streaming(markup, ["data: First\n\n", 500, 500]);
    await fails(page.assertText("Standing", PATIENT), "AssertionError", "First");
    expect(streams).toHaveLength(count);
  });

  test("raises a named event that has no data", async () => {
    const { page } = streaming(`${four()}<i hx-get=/events hx-trigger="tick from:#p"></i>`, ["event: tick\n\n"]);
    await page.assertHas("i", "Standing", PATIENT);
  });
});

test("Action Cable repeats a subscription until it is answered, with names as the dataset gives them", async () => {
  const source = "<turbo-cable-stream-source channel=Room data-row-3=a data-room-name=b></turbo-cable-stream-source>";
  const { session, server } = sessionOn({ "/": `<script src=/turbo.js></script>${source}` }, { turbo: true });
  const asked = [];
  new WebSocketServer({ server }).on("connection", (socket) => {
    socket.on("message", (data) => {
      const { identifier } = JSON.parse(data);
      if (asked.push(JSON.parse(identifier)) > 1)
        socket.send(JSON.stringify({ type: "confirm_subscription", identifier }));
    });
    socket.send('{"type":"welcome"}');
  });
  await session.visit("/").assertHas("[connected]", { visible: "any" });
  expect(asked[1]).toEqual({ channel: "Room", signed_stream_name: null, "row-3": "a", room_name: "b" });
});
