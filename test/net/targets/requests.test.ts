import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { brotliCompressSync, gzipSync } from "node:zlib";
import express from "express";
import fastify from "fastify";
import Koa from "koa";
import { createSession, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { serve } from "../../helpers/serve.ts";

const HTML = { "content-type": "text/html" };

/** Each way to reach an app, given as a function from `{ method, url, cookie, body }` to `[status, headers, body]`. */
const asListener = (answer) => async (request, response) => {
  const { method, url, headers } = request;
  const [status, pairs, body] = answer({ method, url, cookie: headers.cookie, body: await buffer(request) });
  response.writeHead(status, pairs.flat()).end(body === undefined ? undefined : Buffer.from(body));
};
const asFetchHandler = (answer) => ({
  async fetch(request) {
    const { method, url, headers } = request;
    const sent = Buffer.from(await request.arrayBuffer());
    const [status, pairs, body] = answer({
      method,
      url: new URL(url).pathname,
      cookie: headers.get("cookie"),
      body: sent,
    });
    return new Response(body, { status, headers: pairs });
  },
});

describe.for([
  ["over a port", (answer) => serve(asListener(answer))],
  ["a listener in this process", asListener],
  ["a fetch handler", asFetchHandler],
])("%s", ([, targetOf]) => {
  const html = Object.entries(HTML);

  test("several Set-Cookie headers stay apart, commas and bytes beyond ASCII included", async () => {
    const cookies = ["a=1; Expires=Fri, 01 Jan 2100 00:00:00 GMT", "b=2,3", "c=voil\xc3\xa0"];
    const received = [];
    const target = await targetOf(({ cookie }) => {
      received.push(cookie);
      return [200, [...html, ...cookies.map((each) => ["set-cookie", each])], "<p>Set</p>"];
    });

    const session = await visit(target, "/").reloadPage();

    expect(session.headers["set-cookie"]).toEqual(cookies);
    expect(received[1]).toBe("a=1; b=2,3; c=voil\xc3\xa0");
  });

  test.for([
    ["gzip", gzipSync],
    ["br", brotliCompressSync],
  ])("a %s body is decompressed", async ([coding, compress]) => {
    const target = await targetOf(() => [200, [...html, ["content-encoding", coding]], compress("<p>Packed</p>")]);

    await visit(target, "/").assertHas("p", "Packed");
  });

  test("a 204 leaves the page, and HEAD gets headers alone", async () => {
    const target = await targetOf(({ method }) =>
      method === "POST"
        ? [204, []]
        : [200, [...html, ["x-method", method]], '<form method="post"><button>Ping</button></form>'],
    );

    await visit(target, "/")
      .clickButton("Ping")
      .assertStatus(204)
      .assertHas("button", "Ping")
      .unwrap(async ({ request }) => {
        expect(await request("/", { method: "HEAD" })).toMatchObject({ body: "", headers: { "x-method": "HEAD" } });
      })
      .visit("/")
      .assertHas("button", "Ping");
  });

  test("megabytes go both ways intact", async () => {
    const bytes = Buffer.from(Uint32Array.from({ length: 1_000_000 }, (_, index) => index).buffer);
    const target = await targetOf(({ body }) => [200, [["content-disposition", "attachment"]], body]);

    await createSession(target)
      .unwrap(({ request }) => request("/", { body: bytes }))
      .assertDownload(({ content }) => bytes.equals(content));
  });
});

describe("the connection of an app in this process", () => {
  test("has loopback addresses, the origin's port, and the methods that servers call", async () => {
    let seen;
    const app = ({ socket }, response) => {
      socket.setNoDelay(true).setKeepAlive(true).unref().ref();
      const { remoteAddress, remoteFamily, localPort, readyState, bytesRead } = socket;
      seen = { remoteAddress, remoteFamily, localPort, readyState, address: socket.address(), hasRead: bytesRead > 0 };
      response.end();
    };

    await visit(app, "/", { origin: "http://localhost:4000" });

    expect(seen).toEqual({
      remoteAddress: "127.0.0.1",
      remoteFamily: "IPv4",
      localPort: 4000,
      readyState: "open",
      address: { address: "127.0.0.1", family: "IPv4", port: 4000 },
      hasRead: true,
    });
  });

  test.for([
    ["Express", () => express().use((request, response) => response.send(`${request.ip} ${request.secure}`))],
    ["Fastify", () => fastify().get("/", async (request) => `${request.ip} ${request.protocol === "https"}`)],
    ["Koa", () => new Koa().use((context) => Object.assign(context, { body: `${context.ip} ${context.secure}` }))],
  ])("gives %s an address, and is secure under an https origin alone", async ([, create]) => {
    const app = create();

    await visit(app, "/", { origin: "https://app.test" }).assertText("127.0.0.1 true");
    await visit(app, "/").assertText("127.0.0.1 false");
  });

  test("has no client certificate under an https origin", async () => {
    const app = ({ socket }, response) =>
      response.end(JSON.stringify([socket.authorized, socket.getPeerCertificate()]));

    await visit(app, "/", { origin: "https://app.test" }).assertText("[false,{}]");
  });

  test("is announced to the server's own listeners", async () => {
    const server = createServer((request, response) => response.end(request.socket.tag));
    server.on("connection", (socket) => Object.assign(socket, { tag: "tagged" }));

    await visit(server, "/").assertText("tagged");
  });

  test("meets the server's limit on headers", async () => {
    const server = createServer({ maxHeaderSize: 2000 }, (_request, response) => response.end());

    await visit(server, "/", { cookies: { big: "x".repeat(3000) } }).assertStatus(431);
  });
});

describe("time-outs in this process", () => {
  test("response.setTimeout() calls back when the handler is slow", async () => {
    const app = (_request, response) => response.setTimeout(5, () => response.writeHead(503, HTML).end("Too slow"));

    await visit(app, "/").assertStatus(503).assertText("Too slow");
  });

  test("request.setTimeout() without a callback drops the connection, as server.timeout does", async () => {
    const silent = Object.assign(
      createServer(() => {}),
      { timeout: 5 },
    );

    await expect(visit((request) => request.setTimeout(5), "/")).rejects.toThrow(
      /closed the connection without answering/,
    );
    await expect(visit(silent, "/")).rejects.toThrow(/closed the connection without answering/);
  });

  test("a time-out of 0 takes an earlier one back", async () => {
    const app = (request, response) => {
      request.setTimeout(1);
      request.setTimeout(0);
      setTimeout(() => response.end("In time"), 10);
    };

    await visit(app, "/").assertText("In time");
  });

  test("a listener hears when the session gives up", async () => {
    let closed;
    const session = createSession((_request, response) => {
      closed = once(response, "close").then(() => response.writableFinished);
      return session.close();
    });

    await expect(session.visit("/")).rejects.toThrow(/closed/);

    expect(await closed).toBe(false);
  });

  test("a fetch handler's signal aborts when the session closes, and not after an answer", async () => {
    const signals = [];
    const session = createSession({
      async fetch({ url, signal }) {
        signals.push(signal);
        if (url.endsWith("/slow")) await Promise.all([once(signal, "abort"), session.close()]);
        return new Response("Done");
      },
    });

    await expect(session.visit("/quick").visit("/slow")).rejects.toThrow(/closed/);

    await expect.poll(() => signals.map(({ aborted }) => aborted)).toEqual([false, true]);
  });
});
