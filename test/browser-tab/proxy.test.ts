import { request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import { expect, onTestFinished, test } from "vitest";
import { ProxyServer } from "../../src/browser-tab/proxy/server.ts";

async function startProxy() {
  const proxy = new ProxyServer();
  onTestFinished(() => proxy.close());
  const heard: string[] = [];
  proxy.handler = { request: (url, _, response) => void response.end(String(heard.push(url.href))), upgrade() {} };
  const { hostname, port } = new URL(await proxy.listen());
  return { hostname, port, heard };
}

const send = (request, options) =>
  new Promise((resolve) => {
    request({
      host: "127.0.0.1",
      path: "http://localhost/users/1",
      agent: false,
      rejectUnauthorized: false,
      ...options,
    })
      .on("response", (response) => resolve(response.resume().statusCode))
      .on("connect", (response, socket) => resolve(socket.destroy() && response.statusCode))
      .on("error", () => resolve("refused"))
      .end();
  });

test("the proxy serves a client that knows its name", async () => {
  const { hostname, port, heard } = await startProxy();
  expect(await send(secureRequest, { port, servername: hostname })).toBe(200);
  expect(heard).toEqual(["http://localhost/users/1"]);
});

test.for(["DELETE", "CONNECT"])(
  "it refuses a %s from any other, even from another session's browser",
  async (method) => {
    const [{ port, heard }, other] = [await startProxy(), await startProxy()];
    expect(await send(plainRequest, { port, method })).toBe("refused");
    for (const servername of ["", "passerby.invalid", other.hostname])
      expect(await send(secureRequest, { port, method, servername })).toBe("refused");
    expect(heard).toEqual([]);
  },
);
