import { createServer } from "node:http";
import { createServer as createHttp2Server, createSecureServer } from "node:http2";
import { createServer as createHttpsServer } from "node:https";
import express from "express";
import fastify from "fastify";
import { Hono } from "hono";
import Koa from "koa";
import { createSession, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { pageApp, serve } from "../../helpers/serve.ts";

const greeting = (url) => `<h1>Hello from ${url}</h1>`;
const listener = (request, response) => {
  const url = `${request.socket.encrypted ? "https" : "http"}://${request.headers.host}${request.url}`;
  response.setHeader("content-type", "text/html");
  response.end(greeting(url));
};
const fastifyApp = (options = {}) =>
  fastify(options).register(async (plugin) => {
    plugin.get("/hi", (request, reply) =>
      reply.type("text/html").send(greeting(`${request.protocol}://${request.host}${request.url}`)),
    );
  });
const koaApp = () =>
  new Koa().use((context) => {
    context.body = greeting(context.href);
  });

const KINDS = [
  ["a request listener", "http", () => listener],
  ["an http.Server that is not listening", "http", () => createServer(listener)],
  ["an https.Server that is not listening", "https", () => createHttpsServer(listener)],
  ["an HTTP/2 server that allows HTTP/1", "https", () => createSecureServer({ allowHTTP1: true }, listener)],
  [
    "Express",
    "http",
    () =>
      express().get("/hi", (request, response) =>
        response.send(greeting(`${request.protocol}://${request.host}${request.url}`)),
      ),
  ],
  ["Fastify, with a plugin that has yet to load", "http", fastifyApp],
  ["Fastify over https", "https", () => fastifyApp({ https: {} })],
  ["Koa", "http", koaApp],
  ["koa.callback()", "http", () => koaApp().callback()],
  ["Hono", "http", () => new Hono().get("/hi", (context) => context.html(greeting(context.req.url)))],
  [
    "{ fetch }",
    "http",
    () => ({ fetch: ({ url }) => new Response(greeting(url), { headers: { "content-type": "text/html" } }) }),
  ],
];

describe.for(KINDS)("%s", ([, scheme, create]) => {
  test(`is served at ${scheme}://localhost`, async () => {
    await visit(create(), "/hi?to=you").assertText(`Hello from ${scheme}://localhost/hi?to=you`, { exact: true });
  });

  test("sees the origin of each session", async () => {
    const app = create();
    for (const origin of ["https://shop.example.com", "http://shop.test:8080"]) {
      await visit(app, "/hi", { origin }).assertText(`Hello from ${origin}/hi`, { exact: true });
    }
  });
});

describe("a server that listens", () => {
  test("is reached by a string or a URL", async () => {
    const origin = await serve(listener);

    await visit(origin, "/hi").assertText(`Hello from ${origin}/hi`);
    await visit(new URL(origin), "/hi").assertText(`Hello from ${origin}/hi`);
  });

  test("keeps its own address, and goes on listening after the session", async () => {
    const server = createServer(listener);
    const origin = await serve(server);

    const session = await visit(server, "/hi").assertText(`Hello from ${origin}/hi`);
    await session.close();

    await visit(origin, "/hi").assertStatus(200);
  });

  test("keeps its own address inside Fastify too", async ({ onTestFinished }) => {
    const app = fastifyApp();
    const origin = await app.listen({ port: 0, host: "127.0.0.1" });
    onTestFinished(() => app.close());

    await visit(app, "/hi").assertText(`Hello from ${origin}/hi`);
  });
});

test("a server that is not listening is never made to", async () => {
  const server = createServer(listener);

  await visit(server, "/hi").assertStatus(200);

  expect(server.listening).toBe(false);
});

test("middleware that Koa gets after the session was made still runs", async () => {
  const app = new Koa();
  const session = createSession(app);
  app.use((context) => {
    context.body = "<p>Late</p>";
  });

  await session.visit("/").assertText("Late");
});

test("two apps at the same origin are kept apart", async () => {
  const [one, two] = [pageApp("One"), pageApp("Two")];

  await visit(one, "/").assertText("One");
  await visit(two, "/").assertText("Two");
});

describe("a wrong target is a TypeError", () => {
  test.for([
    ["nothing", undefined, /must be a URL, a request listener/],
    ["a port", 3000, /must be a URL, a request listener/],
    ["a promise", Promise.resolve(listener), /await it first/],
    ["a module", { default: listener }, /Did you mean its default export\?/],
    ["an address without a scheme", "localhost:3000", /must be an http or https URL/],
    ["a server for HTTP/2 alone", createHttp2Server(), /HTTP\/2/],
  ])("%s", ([, target, message]) => {
    expect(() => createSession(target)).toThrow(TypeError);
    expect(() => createSession(target)).toThrow(message);
  });

  test("a URL with the option origin", () => {
    expect(() => createSession("http://localhost", { origin: "https://app.test" })).toThrow(/its own origin/);
  });

  test("a fetch handler given as a bare function", async () => {
    await expect(visit(() => new Response("Hi"), "/")).rejects.toThrow(/give it as \{ fetch: handler \}/);
  });

  test("a function that makes the app, in place of the app", async () => {
    await expect(visit(() => express(), "/")).rejects.toThrow(/returned an app.*call it/);
    await expect(visit(async () => koaApp(), "/")).rejects.toThrow(/returned an app.*call it/);
  });

  test("a fetch handler that returns nothing", async () => {
    await expect(visit({ fetch() {} }, "/")).rejects.toThrow(/did not return a Response/);
  });
});
