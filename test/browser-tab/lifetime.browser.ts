import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { createSession, visit } from "passerby";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test, vi } from "vitest";
import { builtPackage } from "../helpers/built.ts";
import { pageApp, serve } from "../helpers/serve.ts";
import { fails } from "../session/steps/drivers.ts";
import { browse, open } from "./open.ts";

const run = async (script: string, env = {}) => {
  const { esm } = await builtPackage();
  const source = `const ESM = ${JSON.stringify(esm)}; const { visit } = await import(ESM); ${script}`;
  const options = { env: { ...process.env, ...env }, timeout: 100_000 };
  return (await promisify(execFile)(process.execPath, ["--input-type=module", "-e", source], options)).stdout.trim();
};

test("an unclosed session with an open stream keeps no process alive, and its browser ends with it", async () => {
  const pid = await run(`
    const app = ({ url }, response) => url === "/events"
      ? response.writeHead(200, { "content-type": "text/event-stream" }).write("data: Hi\\n\\n")
      : response.end("<!doctype html><body><script>new EventSource('/events').onmessage = ({ data }) => document.body.append(data)</script>");
    await visit(app, "/", { timeout: 20000 }).assertText("Hi").withPage(async (page) => {
      const { processInfo } = await (await page.context().browser().newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
      console.log(processInfo.find(({ type }) => type === "browser").id);
    });`);
  await vi.waitFor(() => expect(() => process.kill(Number(pid), 0)).toThrow("ESRCH"), 30_000);
});

test("without any browser, the error gives the command that installs one", async () => {
  const message = await run('await visit(() => {}, "/").catch(({ message }) => console.log(message));', {
    PATH: "",
    PLAYWRIGHT_BROWSERS_PATH: "/none",
  });
  expect(message).toContain("Run: npx playwright-core install chromium");
});

test("sessions share one browser, each in a context of its own", async () => {
  const contexts = [];
  for (const _ of [1, 2]) await open("").withPage((page) => contexts.push(page.context()));
  expect(contexts[0]).not.toBe(contexts[1]);
  expect(contexts[0].browser()).toBe(contexts[1].browser());
});

test("browser: false pins a test to the simulated tab", async () => {
  const app = pageApp("<body><script>document.body.append('Ran')</script>");
  await browse(app, { browser: undefined }).visit("/").assertText("Ran");
  await visit(app, "/", { browser: false }).refuteText("Ran");
});

test("close ends a running step, and the last page can still be read", async () => {
  const session = await open("<title>Last</title>");
  const waiting = fails(session.assertText("Never"), "NavigationError", "closed");
  await session.close();
  await waiting;
  expect(session.title).toBe("Last");
});

test("of too many unclosed sessions the least recently used loses its page, and can visit again", {
  timeout: 300_000,
}, async () => {
  const app = pageApp("Here");
  const sessions = Array.from({ length: 25 }, () => createSession(app));
  for (const session of sessions) await session.visit("/");
  await fails(sessions[0].assertText("Here"), "BrowserError", "close() those that are done");
  await sessions[0].visit("/").assertText("Here");
  for (const session of sessions) await session.close();
});

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "t-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const VISIT = 'await visit((_, response) => response.end("Hi"), "/")';

test.for([
  ["ends", VISIT],
  ["is killed", `${VISIT}; process.kill(process.pid, "SIGKILL")`],
  ["is interrupted", `${VISIT}; setInterval(() => {}, 1000); process.kill(process.pid, "SIGINT")`],
  [
    "ends a worker thread",
    `const { Worker } = await import("node:worker_threads");
    const code = \`import(\${JSON.stringify(ESM)}).then(async ({ visit }) => { ${VISIT}; (await import("node:worker_threads")).parentPort.postMessage(1); setInterval(() => {}, 1000) })\`;
    const worker = new Worker(code, { eval: true });
    await new Promise((resolve, reject) => worker.once("message", resolve).once("error", reject));
    await worker.terminate()`,
  ],
])("a process that %s leaves no temporary folder", async ([, script]) => {
  const TMPDIR = scratch();
  const ending = await run(script, { TMPDIR }).then(
    () => "",
    ({ signal, stderr }) => signal ?? stderr,
  );
  expect(ending).toBe(/SIG\w+/.exec(script)?.[0] ?? "");
  expect(readdirSync(TMPDIR)).toEqual([]);
});

test("an app that handles SIGINT goes on, with its browser", async () => {
  const output = await run(`const session = ${VISIT};
    await new Promise((resolve) => { const timer = setInterval(() => {}, 1000); process.once("SIGINT", () => resolve(clearInterval(timer))).kill(process.pid, "SIGINT") });
    console.log((await session.reloadPage()).status)`);
  expect(output).toBe("200");
});

test("Playwright's own headless shell goes before its Chromium, and both before PATH", async () => {
  const store = scratch();
  const [, revision] = /chromium-(\d+)/.exec(chromium.executablePath());
  const folder = join(store, `chromium_headless_shell-${revision}`, "any-platform");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "chrome-headless-shell"), "#!/bin/sh\nexit 1\n", { mode: 0o755 });
  const message = await run(`${VISIT}.catch(({ message }) => console.log(message))`, {
    PLAYWRIGHT_BROWSERS_PATH: store,
  });
  expect(message).toContain(`${folder}/chrome-headless-shell would not start`);
});

test("no variable of Playwright's lets a page reach another port of this machine", async () => {
  const reached = [];
  const other = await serve((request, response) => response.end(String(reached.push(request.url))));
  const output = await run(
    `await visit((_, response) => response.end("<!doctype html>Hi"), "/")
      .evaluate("fetch('${other}', { mode: 'no-cors' }).then(() => 'Reached', () => 'Blocked')", console.log)`,
    { PLAYWRIGHT_DISABLE_FORCED_CHROMIUM_PROXIED_LOOPBACK: "1" },
  );
  expect([output, reached]).toEqual(["Blocked", []]);
});
