import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { createSession, NavigationError, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { appWith, closing, HTML, navigationFailure, TARGETS } from "../../helpers/faults.ts";

describe.each(TARGETS)("%s", (_, mount) => {
  test.each([
    ["an answer", false],
    ["the rest of a body", true],
  ])("close() ends a step that waits for %s, and those after it", async (_, sendsHeaders) => {
    const app = appWith((_, response) => sendsHeaders && response.writeHead(200, HTML).write("<p>"));
    const session = await visit(await mount(app.server), "/", { requestTimeout: 600_000 });
    const arrived = once(app.server, "request");
    const running = navigationFailure(session.clickButton("Send"));
    const queued = navigationFailure(session.visit("/"));
    const [request] = await arrived;
    await nextTurn();
    await session.close();

    expect(await running).toBe("POST ORIGIN/fault failed: the session was closed.");
    expect(await queued).toMatch(/^The session is closed\./);
    await closing(request.socket);
    expect(app.requests).toEqual(["GET /", "POST /fault"]);
    expect(session.html).toContain("<h1>Home</h1>");
  });

  test.each([
    ["microtask", () => Promise.resolve(), 3],
    ["turn of the event loop", nextTurn, 1],
  ])("close() at any %s of a chain ends it cleanly", async (_, pause, stride) => {
    const app = appWith((request, response) => {
      if (request.method === "POST") response.writeHead(303, { location: "/refresh" }).end();
      // Without a charset, so that decoding has to wait for a module.
      else response.writeHead(200, { "content-type": "text/html" }).end('<meta http-equiv="refresh" content="0;/">');
    });
    const target = await mount(app.server);
    const outcomes = new Set<string>();
    for (let pauses = 0; pauses < 60 * stride; pauses += stride) {
      const session = await visit(target, "/");
      const chain = session.clickButton("Send").goBack().goForward().assertHas("h1", "Home");
      const outcome = chain.then(
        () => "passed",
        (error) =>
          error instanceof NavigationError && /session (is|was) closed/.test(error.message) ? "closed" : error,
      );
      for (let paused = 0; paused < pauses; paused++) await pause();
      await session.close();
      outcomes.add(await outcome);
    }
    outcomes.delete("passed");
    expect([...outcomes]).toEqual(["closed"]);
    await app.allClosed();
  });

  test("closing one session leaves another's request alone", async () => {
    const app = appWith(() => {});
    const target = await mount(app.server);
    const first = await visit(target, "/");
    const arrived = once(app.server, "request");
    const second = visit(target, "/slow").assertText("Done");
    const [, response] = await arrived;
    await first.close();
    response.writeHead(200, HTML).end("Done");
    await second;
  });

  test("close() may come first, twice, or from inside a step", async () => {
    const app = appWith(() => {});
    const target = await mount(app.server);
    const unused = createSession(target);
    await unused.close();
    await unused.close();
    expect(await navigationFailure(unused.visit("/"))).toMatch(/^The session is closed\./);
    const chain = visit(target, "/").pipe((session) => session.close());
    expect(await navigationFailure(chain.clickLink("Go"))).toMatch(/^The session is closed\./);
    expect(app.requests).toEqual(["GET /"]);
  });
});
