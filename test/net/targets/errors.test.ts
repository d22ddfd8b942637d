import { execFile } from "node:child_process";
import { createServer } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import express from "express";
import fastify from "fastify";
import { Hono } from "hono";
import Koa from "koa";
import { createSession, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { builtPackage } from "../../helpers/built.ts";

let thrown;

/** Throws a TypeError, which is the kind that a wrong call to the library also gets. */
function brokenQuery() {
  const error = new TypeError("The database is down");
  thrown = { error, stack: error.stack };
  throw error;
}

const later = () => nextTurn().then(brokenQuery);

describe("the test gets the very error, with its own stack,", () => {
  test.for([
    ["that a listener throws", brokenQuery],
    ["that a listener rejects with", later],
    ["that a server's listener throws", createServer(brokenQuery)],
    ["that a listener throws once it has the body", (request) => void request.on("end", brokenQuery).resume()],
    ["that a listener throws in the middle of its answer", (_request, response) => response.write("<p>") && later()],
    ["that a fetch handler throws", { fetch: brokenQuery }],
    ["that a fetch handler rejects with", { fetch: later }],
    [
      "that ends a fetch handler's stream",
      {
        fetch: () =>
          new Response(new ReadableStream({ start: (body) => body.enqueue(Buffer.from("<p>")), pull: later })),
      },
    ],
    ["that Hono's onError throws on", new Hono().get("/", brokenQuery).onError((error) => Promise.reject(error))],
  ])("%s", async ([, app]) => {
    const error = await visit(app, "/").catch((reason) => reason);

    expect(error).toBe(thrown.error);
    expect(error.stack).toBe(thrown.stack);
    expect(error.stack.split("\n")[1]).toContain("brokenQuery");
  });

  test("that keeps a Fastify plugin from loading", async () => {
    const error = await visit(fastify().register(later), "/").catch((reason) => reason);

    expect(error).toBe(thrown.error);
  });
});

test.for([["a string"], [undefined], [{ status: 500 }]])("a rejection with %j arrives as it is", async ([reason]) => {
  await expect(visit(() => Promise.reject(reason), "/")).rejects.toBe(reason);
});

test("the request is not repeated, the page stays and the session goes on", async () => {
  const paths = [];
  const app = ({ url }, response) => {
    paths.push(url);
    if (url === "/broken") throw Object.assign(new Error("The database hung up"), { code: "ECONNRESET" });
    response.end(`At ${url}`);
  };
  const session = await visit(app, "/first");

  await expect(session.visit("/broken")).rejects.toThrow("The database hung up");

  await session.assertText("At /first").visit("/next").assertText("At /next");
  expect(paths).toEqual(["/first", "/broken", "/next"]);
});

test("an error reaches only the session whose request met it", async () => {
  const app = async ({ url }, response) => {
    await nextTurn();
    if (Number(url.slice(1)) % 2) throw new Error(`Failed ${url}`);
    response.end();
  };

  const outcomes = await Promise.all(
    [0, 1, 2, 3].map((number) =>
      visit(app, `/${number}`).then(
        ({ path }) => path,
        ({ message }) => message,
      ),
    ),
  );

  expect(outcomes).toEqual(["/0", "Failed /1", "/2", "Failed /3"]);
});

test("an error after the answer fails that step or the process: it is never lost, nor given to a later step", async () => {
  const script = `
    import { createSession } from "passerby";
    const [made, seen] = [[], []];
    process.on("unhandledRejection", ({ message }) => seen.push(message));
    for (const pause of [() => {}, () => new Promise(process.nextTick), () => new Promise(setImmediate)]) {
      for (let pauses = 0; pauses < 12; pauses++) {
        const name = String(made.length);
        made.push(name);
        let threw;
        const hasThrown = new Promise((resolve) => (threw = resolve));
        const session = createSession(async ({ url }, response) => {
          if (url === "/next") return hasThrown.then(() => response.end());
          response.end("Hi");
          for (let count = 0; count < pauses; count++) await pause();
          threw();
          throw new Error(name);
        });
        await session.visit("/").catch(({ message }) => seen.push(message));
        await session.visit("/next").catch(({ message }) => seen.push("a later step got " + message));
        await new Promise(setImmediate);
      }
    }
    console.log(JSON.stringify({ made, seen }));`;
  const { root } = await builtPackage();

  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], { cwd: root });

  const { made, seen } = JSON.parse(stdout);
  expect(seen).toEqual(made);
});

describe("an error that the framework turns into a response is a page, as in a browser:", () => {
  test.for([
    ["Express", () => express().set("env", "test").get("/", later), "TypeError: The database is down"],
    ["Fastify", () => fastify().get("/", later), "The database is down"],
    ["Koa", () => Object.assign(new Koa().use(later), { silent: true }), "Internal Server Error"],
  ])("%s", async ([, create, text]) => {
    const session = await createSession(create()).visit("/").assertStatus(500);

    await expect(session.assertHas("h1")).rejects.toThrow(new RegExp(`answered GET / with an error.*${text}`));
  });
});
