import { createSession, LiveError, NavigationError } from "passerby";
import { describe, expect, onTestFinished, test } from "vitest";
import { type LiveServerOptions, liveServer, type Message } from "../../helpers/live-server.ts";
import { serve } from "../../helpers/serve.ts";
import { UPLOAD_FORM, uploadDiff } from "./upload-form.ts";

const html = '<button phx-click="save">Save</button>';

describe.for(["in-process", "by URL"])("%s", (kind) => {
  async function sessionFor(options: LiveServerOptions, sessionOptions = {}) {
    const live = liveServer({ html, ...options });
    const session = createSession(kind === "by URL" ? await serve(live.server) : live.server, sessionOptions);
    onTestFinished(() => session.close());
    return { ...live, session };
  }

  /** Meets the first message of this kind with `fault`. */
  function once(event: string, fault: (message: Message) => unknown): LiveServerOptions {
    let met = false;
    return {
      onMessage(message) {
        if (met || message.event !== event) return false;
        met = true;
        fault(message);
        return true;
      },
    };
  }

  const faults: [string, (message: Message) => unknown, RegExp][] = [
    ["a crash", ({ push }) => push("phx_error", {}), /crashed/],
    ["a view that stops", ({ push }) => push("phx_close", {}), /closed by the server/],
    ["a cut socket", ({ socket }) => socket.terminate(), /socket was closed.*the connection was cut/],
    ["a closed socket", ({ socket }) => socket.close(1011), /socket was closed.*code 1011/],
    ["a frame that is no JSON", ({ socket }) => socket.send("{oops"), /frame is malformed/],
    ["a frame of the wrong shape", ({ socket }) => socket.send("[1,2]"), /frame is malformed/],
    ["a binary frame", ({ socket }) => socket.send(Buffer.of(9, 9)), /frame is malformed/],
    ["a diff of the wrong shape", ({ reply }) => reply({ diff: { s: 7 }, rendered: { s: 7 } }), /statics is malformed/],
    [
      "a frame past the limit",
      ({ reply }) => reply({ pad: "x".repeat(20_000) }),
      /limit of 10000 bytes \(limits.frameBytes\)/,
    ],
    [
      "nesting past the limit",
      ({ reply }) => reply({ diff: { s: ["<b>".repeat(60)] }, rendered: { s: ["<b>".repeat(60)] } }),
      /limits.depth/,
    ],
  ];
  const limits = { frameBytes: 10_000, depth: 50 };

  test.for(faults)(
    "%s during an event names the view and the event, and visit works again",
    async ([, fault, cause]) => {
      const { session, messages } = await sessionFor(once("event", fault), { limits });
      const error = await session
        .visit("/")
        .clickButton("Save")
        .catch((thrown) => thrown);
      expect(error).toBeInstanceOf(LiveError);
      const [firstLine] = error.message.split("\n");
      expect(firstLine).toMatch(cause);
      expect(firstLine).toMatch(/view #main.*the click event "save".*http:\/\//);

      await expect(session.refuteHas("h1")).rejects.toThrow(LiveError);
      expect(messages.filter(({ event }) => event === "phx_join")).toHaveLength(1);
      await session.visit("/").clickButton("Save");
    },
  );

  test.for(faults)("%s during the join fails the visit", async ([, fault, cause]) => {
    const { session } = await sessionFor(once("phx_join", fault), { limits });
    await expect(session.visit("/")).rejects.toMatchObject({
      name: "LiveError",
      message: expect.stringMatching(cause),
    });
    await session.visit("/").clickButton("Save");
  });

  test("a refused join gives the server's reason", async () => {
    const { session } = await sessionFor(once("phx_join", ({ reply }) => reply({ reason: "join crashed" }, "error")));
    await expect(session.visit("/")).rejects.toThrow('The live view #main refused to join: {"reason":"join crashed"}');
    await session.visit("/");
  });

  test("a reply that never comes is a time-out", async () => {
    const { session } = await sessionFor(
      once("event", () => {}),
      { requestTimeout: 1500 },
    );
    await expect(session.visit("/").clickButton("Save")).rejects.toThrow(
      'the live view #main gave no reply to the click event "save" within 1500 ms (requestTimeout)',
    );
    await session.visit("/");
  });

  test("a refused event fails its step alone", async () => {
    const { session } = await sessionFor(once("event", ({ reply }) => reply({ reason: "no" }, "error")));
    await expect(session.visit("/").clickButton("Save")).rejects.toThrow(LiveError);
    await session.clickButton("Save");
  });

  test("a crash between steps ends a waiting assertion", async () => {
    const { session, push } = await sessionFor({});
    await session.visit("/");
    push("phx_error", {});
    await expect(session.assertHas("h1", { timeout: 20_000 })).rejects.toThrow("The live view #main crashed");
  });

  test("a socket cut during an upload", async () => {
    const { session } = await sessionFor({
      rendered: UPLOAD_FORM,
      onEvent: () => uploadDiff("0"),
      onMessage({ event, reply, socket }) {
        if (event === "allow_upload") reply({ entries: { 0: "token" }, config: { chunk_size: 2 } });
        if (event === "chunk") socket.terminate();
        return event === "allow_upload" || event === "chunk";
      },
    });
    await session.visit("/").upload("File", { name: "a.txt", content: "hello" });
    await expect(session.clickButton("Save")).rejects.toThrow(
      /socket was closed while the upload of "a.txt" to the live view #main/,
    );
    await session.visit("/");
  });

  test.for(["live_redirect", "redirect"])("a %s loop", async (how) => {
    const { session, messages } = await sessionFor(
      {
        onMessage: ({ event, reply }) => event === "phx_join" && !reply({ [how]: { to: "/", kind: "push" } }, "error"),
      },
      { limits: { redirects: 3 } },
    );
    await expect(session.visit("/")).rejects.toMatchObject({
      name: "NavigationError",
      message: expect.stringContaining("redirect loop"),
    });
    expect(messages.filter(({ event }) => event === "phx_join").length).toBeLessThanOrEqual(5);
  });

  test("a page that answers each patch with another event comes to an end", async () => {
    let count = 0;
    const row = () => `<p id="p${count++}" phx-mounted="again"></p>`;
    const { session } = await sessionFor(
      { rendered: { s: ["", ""], 0: row() }, onEvent: () => ({ 0: row() }) },
      { requestTimeout: 1500 },
    );
    await expect(session.visit("/")).rejects.toMatchObject({
      name: "LiveError",
      message: expect.stringContaining("requestTimeout"),
    });
  });

  test("close() ends a step that waits for a reply", async () => {
    const { session } = await sessionFor(once("event", () => session.close()));
    await expect(session.visit("/").clickButton("Save")).rejects.toThrow(NavigationError);
  });
});
