import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer as createTcpServer, type Socket } from "node:net";
import { createSession, visit } from "passerby";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  appWith,
  bodyOf,
  closing,
  expectUsable,
  HOME,
  HTML,
  navigationFailure,
  TARGETS,
} from "../../helpers/faults.ts";
import { serve } from "../../helpers/serve.ts";

const echoMethod = () =>
  appWith((request, response) => response.writeHead(200, HTML).end(`<p>Got ${request.method}</p>${HOME}`));

const posts = (requests: string[]) => requests.filter((request) => request.startsWith("POST")).length;

test("a refused connection is named, and the session works once the server is back", async () => {
  const { server } = echoMethod();
  const origin = await serve(server);
  const session = await visit(origin, "/");
  await once(server.close(), "close");

  const refused = "failed: the connection was refused (ECONNREFUSED). Is the server running?";
  expect(await navigationFailure(session.clickLink("Go"))).toBe(`GET ORIGIN/fault ${refused}`);
  expect(await navigationFailure(session.clickButton("Send"))).toBe(`POST ORIGIN/fault ${refused}`);

  await once(server.listen(Number(new URL(origin).port), "127.0.0.1"), "listening");
  await session.clickButton("Send").assertText("Got POST");
});

test("https to a plain server says so", async () => {
  const origin = await serve(echoMethod().server);
  expect(await navigationFailure(visit(origin.replace("http:", "https:"), "/"))).toMatch(/does not speak TLS/);
});

test.each(["a time-out", "close()"])("a TLS handshake that hangs is closed by %s", async (ending) => {
  const server = createTcpServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const origin = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const session = createSession(origin, { requestTimeout: ending === "close()" ? 20_000 : 300 });

  const failure = navigationFailure(session.visit("/"));
  const [socket] = (await once(server, "connection")) as [Socket];
  if (ending === "close()") await session.close();
  expect(await failure).toMatch(ending === "close()" ? /the session was closed/ : /no answer came/);
  await closing(socket);
});

describe.each(TARGETS)("%s", (_, mount) => {
  test.each(["destroy", "end", "resetAndDestroy"] as const)(
    "a server that has just closed an idle connection with %s() is no error",
    async (how) => {
      const app = echoMethod();
      const session = await visit(await mount(app.server), "/");
      const closeIdle = () => {
        for (const socket of app.sockets) if (!socket.destroyed && !socket.writableEnded) socket[how]();
      };
      for (let round = 1; round <= 25; round++) {
        await session.visit("/").visit("/");
        closeIdle();
        await session.clickButton("Send").assertText("Got POST");
        closeIdle();
        await session.clickLink("Go").assertText("Got GET");
        expect(posts(app.requests)).toBe(round);
      }
    },
  );

  test("a server that drops every connection at its second request is no error", async () => {
    const used = new WeakSet<Socket>();
    const app = appWith((request, response) => {
      if (used.has(request.socket)) return request.socket.destroy();
      used.add(request.socket);
      response.writeHead(200, HTML).end(`<p>Got ${request.method}</p>${HOME}`);
    });
    const session = await visit(await mount(app.server), "/page");
    await session.clickButton("Send").assertText("Got POST").clickLink("Go").assertText("Got GET");
    await session.clickButton("Send").assertText("Got POST");
    expect(posts(app.requests)).toBe(2);
  });

  test("a POST that the server read on a reused connection is not sent again", async () => {
    const app = appWith(async (request) => {
      await bodyOf(request);
      request.socket.destroy();
    });
    const session = await visit(await mount(app.server), "/")
      .reloadPage()
      .reloadPage();
    expect(await navigationFailure(session.clickButton("Send"))).toMatch(/^POST ORIGIN\/fault failed/);
    await expectUsable(session);
    expect(posts(app.requests)).toBe(1);
  });

  test("what a server writes on an idle connection is not taken for an answer", async () => {
    const app = echoMethod();
    const session = await visit(await mount(app.server), "/").reloadPage();
    for (const socket of app.sockets) socket.end("HTTP/1.1 408 Request Timeout\r\nContent-Length: 0\r\n\r\n");
    await session.clickButton("Send").assertStatus(200).assertText("Got POST");
  });

  test("sessions reuse a connection, for a POST too", async () => {
    const app = echoMethod();
    const target = await mount(app.server);
    // A pause of a busy machine lets the connection idle out.
    await vi.waitFor(async () => {
      app.sockets.clear();
      for (let visitor = 0; visitor < 3; visitor++) await visit(target, "/").clickLink("Go").clickButton("Send");
      expect(app.sockets.size).toBe(1);
    }, 20_000);
    await app.allClosed();
  });

  test("a server may refuse a large upload before it has read it", async () => {
    const form = `<h1>Home</h1><form method="post" action="/up" enctype="multipart/form-data">
      <input type="file" name="file"></form>`;
    const app = appWith((_, response) => response.writeHead(413, HTML).end("Too large"), form);
    const file = { name: "big.bin", content: Buffer.alloc(16 * 1024 * 1024) };
    const session = await visit(await mount(app.server), "/")
      .submitForm("form", { file })
      .assertStatus(413);
    await expectUsable(session);
    expect(posts(app.requests)).toBe(1);
  });

  test("a connection cut during an upload is a NavigationError", async () => {
    const form = `<h1>Home</h1><form method="post" action="/up" enctype="multipart/form-data">
      <input type="file" name="file"></form>`;
    const app = appWith((request) => request.once("data", () => request.socket.destroy()), form);
    const session = await visit(await mount(app.server), "/");
    const file = { name: "big.bin", content: Buffer.alloc(16 * 1024 * 1024) };
    expect(await navigationFailure(session.submitForm("form", { file }))).toMatch(/^POST ORIGIN\/up .* connection/);
    await expectUsable(session);
    expect(posts(app.requests)).toBe(1);
  });
});

test("a server in another process that closes after each response, unannounced, is no error", async () => {
  const script = `let posts = 0;
    const server = require("node:net").createServer((socket) => {
      socket.on("error", () => {}).once("data", (request) => {
        if (String(request).startsWith("POST")) posts++;
        const body = "<b>" + posts + "</b>" + ${JSON.stringify(HOME)};
        socket.write("HTTP/1.1 200 OK\\r\\nContent-Length: " + body.length + "\\r\\n\\r\\n" + body);
        setTimeout(() => socket.destroy(), 1);
      });
    });
    server.listen(0, "127.0.0.1", () => console.log(server.address().port));`;
  const child = spawn(process.execPath, ["-e", script], { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void child.kill());
  const [port] = await once(child.stdout, "data");
  const session = await visit(`http://127.0.0.1:${Number(String(port))}`, "/");
  for (let round = 1; round <= 50; round++)
    await session.clickButton("Send").clickLink("Go").assertHas("b", round, { exact: true });
});
