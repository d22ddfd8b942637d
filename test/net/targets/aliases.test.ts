import dns from "node:dns";
import { createSession, visit } from "passerby";
import { expect, onTestFinished, test, vi } from "vitest";
import { liveServer } from "../../helpers/live-server.ts";
import { serve } from "../../helpers/serve.ts";

function app({ headers, socket, url }, response) {
  if (!socket.encrypted && url === "/secure")
    return response.writeHead(301, { location: `https://${headers.host}${url}` }).end();
  response
    .setHeader("set-cookie", "sid=1; Domain=example.test")
    .end(`${headers.host} ${headers.cookie} ${headers["x-test"]}`);
}

test("the app answers at its aliases, with the cookies of each and the session's headers", async () => {
  const options = {
    origin: "http://example.test",
    aliases: ["https://example.test", "https://*.example.test"],
    headers: { "x-test": "yes" },
  };
  const session = await visit(app, "/secure", options).assertPath("https://example.test/secure");
  await session.visit("https://a.shop.example.test/").assertText("a.shop.example.test sid=1 yes");
});

test.for(["https://example.test", "http://a.example.test", "https://a.example.test:8443", "https://badexample.test"])(
  "https://*.example.test does not cover %s",
  async (url) => {
    await expect(visit(app, url, { aliases: ["https://*.example.test"] })).rejects.toThrow(
      "outside the session's origins",
    );
  },
);

test("a live page joins on its alias", async () => {
  const { server, upgrades } = liveServer();
  await using session = await visit(server, "https://shop.example.test/", { aliases: ["https://*.example.test"] });
  expect([session.isLive, upgrades[0].headers.host]).toEqual([true, "shop.example.test"]);
});

test.for([
  [app, "https://a.*.test", 'only a leading "*."'],
  [app, "https://example.test/shop", "must be an origin"],
  [app, "*.example.test", "must be an http or https URL"],
  ["http://localhost:1", "https://example.test", "is for apps in this process"],
] as const)("a wrong alias is a TypeError: %$", ([target, alias, words]) => {
  expect(() => createSession(target, { aliases: [alias] })).toThrow(words);
});

test.for(["shop.localhost", "a.b.localhost.", "localhost"])("%s is loopback, without a look-up", async (host) => {
  const { port } = new URL(await serve(app));
  const lookup = vi
    .spyOn(dns, "lookup")
    .mockImplementation((_name, _options, done) => done(new Error("It was looked up")));
  onTestFinished(() => lookup.mockRestore());
  await visit(`http://${host}:${port}`, "/").assertText(host);
});
