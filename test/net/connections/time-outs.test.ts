import type { RequestListener, ServerResponse } from "node:http";
import { createSession, visit } from "passerby";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { appWith, closing, HTML, navigationFailure, TARGETS } from "../../helpers/faults.ts";

function drip(response: ServerResponse, write: () => unknown = () => response.write(".")): void {
  write();
  const timer = setInterval(write, 5);
  response.once("close", () => clearInterval(timer));
}

/** Retries a step that a busy machine may push over a short time-out. */
const patiently = (step: () => PromiseLike<unknown>) => vi.waitFor(async () => await step(), 20_000);

const NO_ANSWER = "no answer came";
const NO_END = "the body did not end";

describe.each(TARGETS)("%s", (_, mount) => {
  test.each<[string, RequestListener, string]>([
    ["no answer", () => {}, NO_ANSWER],
    ["1xx responses for ever", (_, response) => drip(response, () => response.writeProcessing()), NO_ANSWER],
    [
      "headers that drip for ever",
      ({ socket }, response) => {
        socket.write("HTTP/1.1 200 OK\r\n");
        drip(response, () => socket.write("X: y\r\n"));
      },
      NO_ANSWER,
    ],
    ["headers and then nothing", (_, response) => response.writeHead(200, HTML).flushHeaders(), NO_END],
    ["a body that drips for ever", (_, response) => drip(response.writeHead(200, HTML)), NO_END],
  ])("%s ends at requestTimeout", async (_, handler, lacking) => {
    const app = appWith(handler);
    const session = createSession(await mount(app.server), { requestTimeout: 100 });
    await patiently(async () =>
      expect(await navigationFailure(session.visit("/fault"))).toBe(
        `GET ORIGIN/fault failed: it timed out: ${lacking} within 100 ms (requestTimeout).`,
      ),
    );
    await patiently(() => session.visit("/").assertHas("h1", "Home"));
    await app.allClosed();
  });

  test("one time-out covers a whole chain of redirects", async () => {
    const app = appWith((request, response) => {
      setTimeout(() => response.writeHead(302, { location: `${request.url}x` }).end(), 40);
    });
    const chain = visit(await mount(app.server), "/x", { requestTimeout: 150 });
    expect(await navigationFailure(chain)).toMatch(/^GET ORIGIN\/x+ failed: it timed out/);
  });

  test("an answer that comes too late is not taken for that of the next request", async () => {
    const late: ServerResponse[] = [];
    const app = appWith((_, response) => late.push(response));
    const session = createSession(await mount(app.server), { requestTimeout: 100 });
    await navigationFailure(session.visit("/slow"));
    for (const response of late) response.writeHead(200, HTML).end("<h1>Late</h1>");
    await patiently(() => session.visit("/"));
    await session.assertHas("h1", "Home");
  });

  test.each([302, 205])("a %i with an endless body is acted on, and its connection closed", async (status) => {
    let closed: Promise<unknown> | undefined;
    const app = appWith((request, response) => {
      closed = closing(request.socket);
      drip(response.writeHead(status, { location: "/", "set-cookie": "seen=1" }));
    });
    const session = await visit(await mount(app.server), "/")
      .clickButton("Send")
      .assertHas("h1", "Home");
    expect(session.jar.getCookieStringSync(session.url)).toBe("seen=1");
    expect(app.requests).toContain("POST /fault");
    await closed;
  });

  test("a 204 whose server never ends it leaves the page in place", async () => {
    const app = appWith(({ socket }) => socket.write("HTTP/1.1 204 No Content\r\nTransfer-Encoding: chunked\r\n\r\n"));
    await visit(await mount(app.server), "/")
      .clickButton("Send")
      .assertStatus(204)
      .assertHas("h1", "Home");
    await app.allClosed();
  });

  test("fake timers do not stop a time-out", async () => {
    const target = await mount(appWith(() => {}).server);
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    await visit(target, "/").reloadPage().assertHas("h1", "Home");
    expect(await navigationFailure(visit(target, "/fault", { requestTimeout: 50 }))).toMatch(/timed out/);
  });
});

test("a fetch handler that never answers, or streams for ever, is told when the session gives up", async () => {
  const aborted = vi.fn();
  const cancel = vi.fn();
  const app = {
    fetch(request: Request) {
      request.signal.addEventListener("abort", aborted);
      const endless = new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from("<p>")), cancel });
      return request.url.endsWith("/stream") ? new Response(endless) : new Promise<Response>(() => {});
    },
  };
  const session = createSession(app, { requestTimeout: 100 });
  await patiently(async () => {
    expect(await navigationFailure(session.visit("/never"))).toContain(NO_ANSWER);
    expect(aborted).toHaveBeenCalled();
  });
  await patiently(async () => {
    expect(await navigationFailure(session.visit("/stream"))).toContain(NO_END);
    expect(cancel).toHaveBeenCalled();
  });
});
