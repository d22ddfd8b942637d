import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { createSession, visit } from "passerby";
import { expect, onTestFinished, test } from "vitest";
import { builtPackage } from "../../helpers/built.ts";
import { liveServer } from "../../helpers/live-server.ts";
import { pageApp, serve } from "../../helpers/serve.ts";
import { openLive } from "./open.ts";

test("the socket carries the session's cookies and headers, the origin and the CSRF token", async () => {
  const { upgrades } = await openLive(
    {},
    { cookies: { id: "7" }, headers: { "x-sandbox": "on" }, origin: "https://app.test" },
  );
  expect(upgrades.map(({ url, headers }) => [url, headers.cookie, headers.origin, headers["x-sandbox"]])).toEqual([
    ["/live/websocket?_csrf_token=csrf&_mounts=0&vsn=2.0.0", "id=7", "https://app.test", "on"],
  ]);
});

test("live.socketPath and live.params reach the server", async () => {
  const { upgrades, messages } = await openLive(
    {},
    { live: { socketPath: "/admin/lv", params: { zone: "UTC", size: { w: 3 } } } },
  );
  expect(upgrades[0].url).toBe("/admin/lv/websocket?_csrf_token=csrf&zone=UTC&size%5Bw%5D=3&_mounts=0&vsn=2.0.0");
  expect(messages[0].payload.params).toMatchObject({ _csrf_token: "csrf", zone: "UTC", size: { w: 3 }, _mounts: 0 });
});

test("live: false stays on the HTTP render", async () => {
  const { session, upgrades } = await openLive({ html: "dead", rendered: { s: ["alive"] } }, { live: false });
  await session.assertText("dead");
  expect([session.isLive, upgrades]).toEqual([false, []]);
});

test("a failed connection names the status and live.socketPath", async () => {
  const app = pageApp('<div id="main" data-phx-main data-phx-session="s"></div>');
  const target = (request, response) => (request.url === "/" ? app(request, response) : response.writeHead(404).end());
  await expect(visit(target, "/")).rejects.toThrowErrorMatchingInlineSnapshot(`
    [LiveError: The live view #main could not connect to ws://localhost/live/websocket: the server answered with status 404. If the app mounts its socket elsewhere, set the option live.socketPath. (http://localhost/)
      Page:  http://localhost/ (200 OK, live)
      Steps: visit("/")]
  `);
});

test("close() leaves the view and closes the socket", async () => {
  const { session, messages } = await openLive({});
  const closed = new Promise((resolve) => messages[0].socket.once("close", resolve));
  await session.close();
  expect(await closed).toBe(1000);
  expect(messages.at(-1)?.event).toBe("phx_leave");
});

test("a heartbeat goes out every 30 seconds", async () => {
  const { esm } = await builtPackage();
  const live = liveServer({});
  // The library takes its timers as it loads, so only a process of its own can shorten them.
  const script = `
    import timers from "node:timers";
    const { setInterval } = timers;
    let beat;
    timers.setInterval = (fn, ms) => { if (ms === 30000) beat = fn; return setInterval(fn, ms); };
    const { visit } = await import(${JSON.stringify(esm)});
    const session = await visit(${JSON.stringify(await serve(live.server))}, "/");
    beat();
    await session.unwrap((live) => live.pushEvent("after"));`;
  await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script]);
  expect(live.messages.filter(({ topic }) => topic === "phoenix").map(({ event }) => event)).toEqual(["heartbeat"]);
});

test("a live session that is never closed lets the process end, and a static one loads no live code", async () => {
  const { cjs } = await builtPackage();
  const live = liveServer({ html: "<p>Hi</p>", http: pageApp("<p>Static</p>") });
  const script = `
    const loaded = () => Object.keys(require.cache).some((path) => path.includes("live-driver"));
    const session = require(${JSON.stringify(cjs)}).createSession(${JSON.stringify(await serve(live.server))});
    session.visit("/static").pipe(() => console.log(loaded())).visit("/").pipe(() => console.log(loaded(), session.isLive));`;
  const { stdout } = await promisify(execFile)(process.execPath, ["-e", script], { env: { NO_COLOR: "1" } });
  expect(stdout).toBe("false\ntrue true\n");
});

test("frames of an earlier join of the topic are dropped", async () => {
  let joins = 0;
  const live = liveServer({
    onMessage: ({ event, reply }) => {
      if (event !== "phx_join") return false;
      reply({
        rendered: { s: ['<a href="/b" data-phx-link="redirect">Go</a><p>', "</p>"], 0: `Join ${++joins}` },
        liveview_version: "1.2.10",
      });
      return true;
    },
  });
  const session = createSession(live.server);
  onTestFinished(() => session.close());
  await session.visit("/").clickLink("Go");
  live.messages[0].push("diff", { 0: "Stale" });
  live.messages[0].push("phx_error", {});
  await session.refuteHas("p", "Stale", { timeout: 0 }).assertHas("p", "Join 2");
});

test("a Host header reaches the socket too", async () => {
  const { upgrades } = await openLive({}, { headers: { Host: "shop.example.test" } });
  expect(upgrades[0].headers.host).toBe("shop.example.test");
});
