import { AsyncLocalStorage } from "node:async_hooks";
import { createServer } from "node:http";
import { createSession, visit } from "passerby";
import { expect, test } from "vitest";

const storage = new AsyncLocalStorage();
const FORM = "<!doctype html><form method=post><input name=a><button>Send</button></form>";

/** Notes the store at each point where an app goes on, and each connection. */
function recorder() {
  const [seen, sockets] = [[], new Set()];
  const note = () => seen.push(storage.getStore());
  const listener = (request, response) => {
    note();
    sockets.add(request.socket);
    request.on("data", note).on("end", () => {
      note();
      // More than the connection takes at once.
      response
        .on("finish", note)
        .once("drain", () => note() && response.end(note))
        .write(FORM.padEnd(300_000));
    });
  };
  return { seen, sockets, listener };
}

test.for([
  ["a listener", (listener) => listener],
  ["a server", createServer],
] as const)("%s runs in the context of the step, whoever opened its connection", async ([, wrap]) => {
  const { seen, sockets, listener } = recorder();
  const app = wrap(listener);
  const shared = createSession(app);
  for (const tenant of ["one", "two", undefined, "three"]) {
    seen.length = 0;
    const steps = () => Promise.all([visit(app, "/").reloadPage().clickButton("Send"), shared.visit("/")]);
    await (tenant ? storage.run(tenant, steps) : steps());
    await new Promise(setImmediate);
    expect(new Set(seen)).toEqual(new Set([tenant]));
  }
  expect(sockets.size).toBeLessThan(16);
});

test("a context that a wrapper on emit enters reaches the app", async () => {
  const server = createServer((_, response) => response.end(`In ${storage.getStore()}`));
  const emit = server.emit.bind(server);
  server.emit = (...args) => storage.run("span", emit, ...args);
  await storage.run("test", () => visit(server, "/").assertText("In span"));
});
