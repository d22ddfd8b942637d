import { createServer } from "node:http";
import { visit } from "passerby";
import { expect, test } from "vitest";
import { serve } from "../../helpers/serve.ts";

const traced = () => createServer((request, response) => response.end(`Traced: ${request.traced}`));

function wrapEmit(server, around) {
  const emit = server.emit.bind(server);
  server.emit = (name, ...args) =>
    name === "request" ? around(() => emit(name, ...args), ...args) : emit(name, ...args);
  return server;
}

test("a wrapper on the server's emit sees each request first", async () => {
  const server = wrapEmit(traced(), (emit, request) => {
    request.traced = true;
    return emit();
  });
  await visit(server, "/").assertText("Traced: true").reloadPage().assertText("Traced: true");
});

test("a wrapper may emit later, or answer by itself", async () => {
  const server = wrapEmit(traced(), (emit, { url }, response) =>
    url === "/own" ? response.end("Mine") : setImmediate(emit),
  );
  await visit(server, "/own").assertText("Mine").visit("/").assertText("Traced: undefined");
});

test("what a wrapper throws reaches the test", async () => {
  const error = new Error("No tracer");
  const server = wrapEmit(traced(), () => {
    throw error;
  });
  await expect(visit(server, "/")).rejects.toBe(error);
});

// These two hold only while Node emits "request" on the object that took the connection, and "end" through `emit`.
test("what a server's listener rejects with reaches the test, through a wrapper too", async () => {
  const error = new Error("The database is down");
  const server = wrapEmit(
    createServer(() => Promise.reject(error)),
    (emit) => emit(),
  );
  await expect(visit(server, "/")).rejects.toBe(error);
});

test("what a server's listener throws once it has the body reaches the test", async () => {
  const error = new Error("The database is down");
  const fail = () => {
    throw error;
  };
  const server = createServer((request) => void request.on("end", fail).resume());
  await expect(visit(server, "/")).rejects.toBe(error);
});

test("the server keeps its listeners, and those that come and go during a request", async () => {
  const calls = [];
  const late = () => calls.push("late");
  const answer = (_, response) => response.end(`Listeners: ${server.listeners("request").map(({ name }) => name)}`);
  const server = createServer(answer).once("request", () => calls.push("once") && server.on("request", late));
  const origin = await serve(server);

  await visit(server, "/").assertText("Listeners: answer,").reloadPage().assertText("Listeners: answer,late");
  await visit(origin, "/").assertText("Listeners: answer,late");

  expect(calls).toEqual(["once", "late", "late"]);
  expect(Object.hasOwn(server, "emit")).toBe(false);
});

test("a request's socket has the server that the test gave, so what an app keeps there stays", async () => {
  const server = createServer(({ socket }, response) => {
    socket.server.io ??= { starts: 0 };
    response.end(`Same: ${socket.server === server}, ${++socket.server.io.starts}`);
  });
  await Promise.all([visit(server, "/").assertText("Same: true"), visit(server, "/").assertText("Same: true")]);
  expect(server.io).toEqual({ starts: 2 });
});
