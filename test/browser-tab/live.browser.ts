// The official LiveView client, against a scripted server.
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { js } from "../drivers/live/open.ts";
import { packageFile } from "../helpers/in-browser.ts";
import { type LiveServerOptions, liveServer } from "../helpers/live-server.ts";
import { fails } from "../session/steps/drivers.ts";
import { AT_ONCE, browse } from "./open.ts";

const CLIENT = `${packageFile("phoenix/priv/static/phoenix.js")};${packageFile("phoenix_live_view/priv/static/phoenix_live_view.js")}`;

function liveApp(options: LiveServerOptions, clientOptions = "{}") {
  const script = `${CLIENT}; new LiveView.LiveSocket("/live", Phoenix.Socket, ${clientOptions}).connect()`;
  return liveServer({
    head: "<script defer src=/client.js></script>",
    ...options,
    http: (request, response) =>
      request.url === "/client.js"
        ? response.setHeader("content-type", "text/javascript").end(script)
        : (options.http?.(request, response) ?? response.writeHead(404).end()),
  });
}

const refuseSockets = ({ server }) =>
  server.removeAllListeners("upgrade").on("upgrade", (_, socket) => socket.destroy());

test.for([
  ["refused to join", ({ reply }) => reply({ reason: "join crashed" }, "error")],
  ["crashed", ({ push }) => push("phx_error", {})],
])("a view that has %s is a LiveError", async ([words, answer]) => {
  const { server } = liveApp({
    html: "Orders",
    onMessage: (message) => message.event === "phx_join" && !answer(message),
  });
  await fails(browse(server).visit("/"), "LiveError", `The live view #main ${words}`);
});

test("a join that is refused with a redirect is followed", async () => {
  const { server } = liveApp({
    onMessage: ({ event, reply }) => event === "phx_join" && !reply({ redirect: { to: "/log-in" } }, "error"),
    http: (_, response) => response.end("Log in"),
  });
  await browse(server).visit("/").assertText("Log in");
});

test.for(["{}", "{ longPollFallbackMs: 2500 }"])(
  "a socket that is refused is a LiveError with %s, unless live is false",
  async (options) => {
    const server = refuseSockets(liveApp({ html: "Orders" }, options));
    await fails(browse(server).visit("/"), "LiveError", "The live view #main could not connect to");
    await browse(server, { live: false }).visit("/").assertText("Orders");
  },
);

test("a step waits for a patch that a transition holds back, and for a throttle", async () => {
  const commands = js(["push", { event: "add" }], ["transition", { transition: [["a"], [], []], time: 2500, to: "p" }]);
  let count = 0;
  const { server } = liveApp({
    rendered: {
      s: [
        `<button phx-click=${commands}>Slow</button><button phx-click=add phx-throttle=1500>Add</button><p>Count `,
        "</p>",
      ],
      0: "0",
    },
    onEvent: () => ({ 0: String(++count) }),
  });
  await browse(server)
    .visit("/")
    .clickButton("Slow")
    .assertText("Count 1", AT_ONCE)
    .clickButton("Add")
    .clickButton("Add")
    .assertText("Count 3", AT_ONCE);
});

describe("by long polling", () => {
  /** Answers every message after a while, so that a step which does not wait is seen not to. */
  function longPoll(answer) {
    const messages: string[] = [];
    let waiting;
    const flush = () => {
      if (!waiting || messages.length === 0) return;
      waiting.end(JSON.stringify({ status: 200, token: "t", messages: messages.splice(0) }));
      waiting = undefined;
    };
    return async (request, response) => {
      if (!request.url.includes("token=t")) return response.end('{"status":410,"token":"t"}');
      if (request.method === "GET") waiting = response;
      else {
        for (const [joinRef, ref, topic, event, payload] of (await text(request))
          .split("\n")
          .map((line) => JSON.parse(line)))
          messages.push(
            JSON.stringify([joinRef, ref, topic, "phx_reply", { status: "ok", response: answer(event, payload) }]),
          );
        response.end('{"status":200}');
      }
      setTimeout(flush, 150);
    };
  }

  test("a view is joined, live and waited for", async () => {
    const rendered = { s: ["<form phx-change=check><input aria-label=Mail name=m></form><p>", "</p>"], 0: "Joined" };
    const http = longPoll((event, payload) =>
      event === "phx_join"
        ? { rendered, liveview_version: "1.2.10" }
        : event === "event"
          ? { diff: { 0: payload.event } }
          : {},
    );
    const session = await browse(refuseSockets(liveApp({ http }, "{ longPollFallbackMs: 2500 }"))).visit("/");
    expect([session.isLive, session.html.includes("Joined")]).toEqual([true, true]);
    await session.fillIn("Mail", "x").assertText("check", AT_ONCE);
    await session.unwrap((driver) => driver.pushEvent("pushed")).assertText("pushed", AT_ONCE);
  });
});
