import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { createSession, visit } from "passerby";
import { expect, test, vi } from "vitest";
import { builtPackage } from "../helpers/built.ts";
import { pageApp } from "../helpers/serve.ts";
import { fails } from "../session/steps/drivers.ts";
import { browse, open } from "./open.ts";

const run = async (script: string, env = {}) => {
  const { esm } = await builtPackage();
  const source = `const { visit } = await import(${JSON.stringify(esm)}); ${script}`;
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
