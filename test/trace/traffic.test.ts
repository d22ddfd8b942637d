import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { createApp as contactsApp } from "../../fixtures/htmx-contacts/app.ts";
import { createApp as guestsApp } from "../../fixtures/liveviewjs/app.ts";
import { routesApp } from "../browser-tab/open.ts";
import { packageFile } from "../helpers/in-browser.ts";
import { targetsOf, textOf, traced, trafficOf } from "./traces.ts";

const redirectTo = (location) => (request, response) =>
  request.resume().on("end", () => response.writeHead(303, { location }).end());

test("a submission shows its decoded fields, its redirect and the page before and after", async () => {
  const { session, trace } = traced(
    routesApp({
      "/": '<form method=post action="/users?from=a+b"><label>Name <input name=user[name]></label><button>Create</button></form>',
      "/users": redirectTo("/users/1?new"),
      "/users/1": "<h1>Made</h1>",
    }),
  );
  await session.visit("/").fillIn("Name", "Éowyn & co").clickButton("Create").assertHas("h1");

  const data = trace();
  expect(trafficOf(data, 2)).toMatchObject([
    {
      kind: "page",
      summary: "POST /users",
      outcome: "303 See Other → /users/1?new",
      fields: [
        ["from", "a b"],
        ["user[name]", "Éowyn & co"],
      ],
    },
    { kind: "page", summary: "GET /users/1", outcome: "200 OK" },
  ]);
  const [, fill, click, check] = data.steps;
  expect([fill.before.fields, fill.after.fields]).toEqual([[], [[expect.any(Number), "Éowyn & co"]]]);
  expect([fill.after, click.before, click.after, check.after].map((view) => targetsOf(data, view))).toEqual([
    ["input"],
    ["button"],
    [],
    ["h1"],
  ]);
  expect([textOf(data, click.before), textOf(data, click.after)]).toEqual(["Name  Create", "Made"]);
});

test("a file shows by its name, type and size, and a download by its own", async () => {
  const { session, trace, file } = traced(
    routesApp({
      "/": "<form method=post action=/up enctype=multipart/form-data><input type=file name=doc aria-label=Doc><button>Send</button></form>",
      "/up": (request, response) =>
        request
          .resume()
          .on("end", () =>
            response
              .writeHead(200, { "content-type": "text/csv", "content-disposition": "attachment; filename=out.csv" })
              .end("a,b"),
          ),
    }),
  );
  await session
    .visit("/")
    .upload("Doc", { name: "a.txt", content: Buffer.from("unseen-bytes") })
    .clickButton("Send");
  expect(trafficOf(trace(), 2)[0].fields).toEqual([["doc", "a.txt (text/plain, 12 bytes)"]]);
  expect(trace().steps[1].after.fields).toEqual([[expect.any(Number), ["a.txt"]]]);
  expect(trace().steps[2].download).toBe("out.csv (text/csv, 3 bytes)");
  expect(file().split("</style>")[1]).not.toContain(Buffer.from("unseen-bytes").toString("base64"));
});

test("a request that comes to nothing says why", async () => {
  const { session, trace } = traced(routesApp({ "/": (request) => request.socket.destroy() }));
  await expect(session.visit("/")).rejects.toThrow();
  expect(trafficOf(trace(), 0)).toMatchObject([
    { isFailure: true, outcome: expect.stringContaining("closed the connection") },
  ]);
});

test("an htmx swap shows what was sent and the fragment that came", async () => {
  const { session, trace } = traced(contactsApp([{ name: "Sam", email: "sam@example.com" }]), { htmx: true });
  await session.visit("/contacts").clickButton("Edit").fillIn("New name", "Samwise").clickButton("Save");
  const data = trace();
  expect(trafficOf(data, 3)).toMatchObject([
    {
      kind: "htmx",
      summary: "PUT /contacts/1",
      outcome: "200 OK",
      fields: [["name", "Samwise"]],
      text: expect.stringContaining("<td>Samwise</td>"),
    },
  ]);
  expect(textOf(data, data.steps[3].after)).toContain("Samwise");
});

test("a Turbo stream shows, also if it came compressed", async () => {
  const stream = "<turbo-stream action=update target=count><template>2</template></turbo-stream>";
  const { session, trace } = traced(
    routesApp({
      "/": "<head><script src=/turbo.js></script></head><p id=count>1</p><form method=post action=/add><button name=by value=1>Add</button></form>",
      "/turbo.js": packageFile("@hotwired/turbo/dist/turbo.es2017-umd.js"),
      "/add": (_, response) =>
        response
          .writeHead(200, { "content-type": "text/vnd.turbo-stream.html", "content-encoding": "gzip" })
          .end(gzipSync(stream)),
    }),
    { turbo: true },
  );
  await session.visit("/").clickButton("Add").assertHas("#count", "2");
  expect(trafficOf(trace(), 1)).toMatchObject([
    { kind: "Turbo", summary: "POST /add", fields: [["by", "1"]], text: stream },
  ]);
});

test("a live page shows its join, its events and their replies, and no round trip of passerby's own", async () => {
  const { session, trace } = traced(guestsApp());
  await session.visit("/").clickLink("Sign up").fillIn("Name", "Sam").clickButton("Add a seat");
  const summaries = (index) =>
    trafficOf(trace(), index).map(({ kind, summary }) => `${kind}: ${summary.replace(/#.*/, "#")}`);
  expect(summaries(1)).toEqual([
    expect.stringMatching(/^page: GET/),
    "socket: GET /live/websocket",
    "sent: join to #",
    "received: reply from #",
  ]);
  expect(summaries(3)).toEqual([expect.stringMatching(/^sent: click "\w+" to #$/), "received: reply from #"]);
  const [change, reply] = trafficOf(trace(), 2);
  expect(change.fields).toContainEqual(["name", "Sam"]);
  expect(reply).toMatchObject({ outcome: "ok", text: expect.stringContaining('"diff"') });
});

test("server-sent events and a socket's messages show", async () => {
  const server = createServer(
    routesApp({
      "/": `<script src=/htmx.org@2.0.11/htmx.js></script><script src=/sse.js></script><script src=/ws.js></script>
        <p hx-ext=sse sse-connect=/events sse-swap=tick></p>
        <div hx-ext=ws ws-connect=/chat><p id=said></p><form ws-send><button name=say value=hi>Say</button></form></div>`,
      "/htmx.org@2.0.11/htmx.js": packageFile("htmx2/dist/htmx.js"),
      "/sse.js": packageFile("htmx-ext-sse/sse.js"),
      "/ws.js": packageFile("htmx-ext-ws/ws.js"),
      "/events": (_, response) =>
        response.writeHead(200, { "content-type": "text/event-stream" }).write("event: tick\ndata: Noon\n\n"),
    }),
  );
  new WebSocketServer({ server }).on("connection", (socket) =>
    socket.on("message", () => socket.send("<p id=said>Heard</p>")),
  );
  const { session, trace } = traced(server, { htmx: true, timeout: 20_000 });
  await session.visit("/").assertText("Noon").clickButton("Say").assertText("Heard");
  const messages = trace().steps.flatMap(({ traffic }) =>
    traffic.filter(({ kind }) => kind === "sent" || kind === "received"),
  );
  expect(messages).toMatchObject([
    { summary: 'event "tick" from /events', text: "Noon" },
    { kind: "sent", summary: "message on /chat", fields: expect.arrayContaining([["say", "hi"]]) },
    { kind: "received", text: "<p id=said>Heard</p>" },
  ]);
});
