import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { createSession, visit } from "passerby";
import { describe, expect, test } from "vitest";

const MEBIBYTE = 1024 * 1024;
const BLOCK = Buffer.alloc(MEBIBYTE / 16, "a");
const UPLOAD = Buffer.alloc(8 * MEBIBYTE);

const upload = (app) => createSession(app).unwrap(({ request }) => request("/", { body: UPLOAD }));

/** A fetch app whose body never ends. `cancelled` resolves to the number of bytes that were taken from it. */
function endless(chunk) {
  let body;
  const cancelled = new Promise((resolve) => {
    let bytes = 0;
    body = new ReadableStream({
      pull(controller) {
        bytes += chunk.length;
        controller.enqueue(chunk);
      },
      cancel: () => resolve(bytes),
    });
  });
  return { fetch: () => new Response(body), cancelled };
}

describe("a response", () => {
  test("that a listener writes in parts is held back until there is room", async () => {
    let waits = 0;
    const app = async (_request, response) => {
      response.setHeader("content-disposition", "attachment");
      for (let count = 0; count < 64; count++) {
        if (response.write(BLOCK)) continue;
        waits++;
        await once(response, "drain");
      }
      response.end();
    };

    await visit(app, "/").assertDownload(({ content }) => content.length === 4 * MEBIBYTE);

    expect(waits).toBeGreaterThan(0);
  });

  test("that a fetch handler streams over time is read to its end", async () => {
    async function* page() {
      for (const part of ["<h1>Shell</h1>", "<p>Late ", "part</p>"]) yield await nextTurn(Buffer.from(part));
    }
    const fetch = () => new Response(ReadableStream.from(page()), { headers: { "content-type": "text/html" } });

    await visit({ fetch }, "/").assertHas("p", "Late part");
  });

  test("that never ends is pulled no further than the session reads, and then cancelled", async () => {
    const app = endless(BLOCK);

    await expect(visit(app, "/", { limits: { bodyBytes: MEBIBYTE } })).rejects.toThrow(/limits.bodyBytes/);

    expect(await app.cancelled).toBeLessThan(2 * MEBIBYTE);
  });

  test.for([
    ["a byte at a time", Buffer.from("a")],
    ["nothing at a time", Buffer.alloc(0)],
  ])("that comes %s without a pause still times out", async ([, chunk]) => {
    await expect(visit(endless(chunk), "/", { requestTimeout: 100 })).rejects.toThrow(/timed out/);
  });

  test("to HEAD is cancelled unread", async () => {
    const app = endless(BLOCK);

    await createSession(app)
      .unwrap(({ request }) => request("/", { method: "HEAD" }))
      .assertStatus(200);

    expect(await app.cancelled).toBeLessThanOrEqual(BLOCK.length);
  });

  test("is stopped when the session leaves, even if the app has not read the upload", async () => {
    let closed;
    const app = (_request, response) => {
      closed = once(response, "close");
      response.on("drain", () => response.write(BLOCK)).write(BLOCK);
    };
    const session = createSession(app, { limits: { bodyBytes: MEBIBYTE } });

    await expect(session.unwrap(({ request }) => request("/", { body: UPLOAD }))).rejects.toThrow(/limits.bodyBytes/);

    await closed;
  });
});

describe("an upload", () => {
  test("reaches a listener in parts, and no faster than it reads", async () => {
    const sizes = [];
    let readAhead;
    await upload(async (request, response) => {
      for (let turn = 0; turn < 20; turn++) await nextTurn();
      readAhead = request.socket.bytesRead;
      for await (const chunk of request) sizes.push(chunk.length);
      response.end();
    });

    expect(readAhead).toBeLessThan(MEBIBYTE);
    expect(Math.max(...sizes)).toBeLessThan(MEBIBYTE);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(UPLOAD.length);
  });

  test("can be piped into a fetch handler's response", async () => {
    const fetch = ({ body }) => new Response(body, { headers: { "content-disposition": "attachment" } });

    await upload({ fetch }).assertDownload(({ content }) => UPLOAD.equals(content));
  });

  const refusal = () => new Response("Too large", { status: 413 });

  test.for([
    ["a listener that reads none of it", (_request, response) => response.writeHead(413).end("Too large")],
    [
      "a listener that hangs up",
      (_request, response) => response.writeHead(413, { connection: "close" }).end("Too large"),
    ],
    ["a fetch handler that reads none of it", { fetch: refusal }],
    ["a fetch handler that stops reading", { fetch: ({ body }) => body.getReader().read().then(refusal) }],
    [
      "a fetch handler that cancels it",
      {
        async fetch({ body }) {
          for await (const _ of body) break;
          return refusal();
        },
      },
    ],
  ])("can be refused by %s", async ([, app]) => {
    await upload(app).assertStatus(413).assertText("Too large");
    await upload(app).assertStatus(413);
  });
});
