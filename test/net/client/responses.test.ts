import type { RequestListener } from "node:http";
import { inspect } from "node:util";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { createSession, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { appWith, expectUsable, failureOf, HTML, navigationFailure, TARGETS } from "../../helpers/faults.ts";

const raw =
  (text: string): RequestListener =>
  (request) =>
    request.socket.end(text, "latin1");

const coded =
  (coding: string, body: Buffer | string): RequestListener =>
  (_request, response) =>
    response.writeHead(200, { ...HTML, "content-encoding": coding }).end(body);

const redirect =
  (location: string | string[]): RequestListener =>
  (_request, response) =>
    response.writeHead(302, { location: location as string }).end();

const PAGE = `<h1>Done</h1>${"<p>Lorem ipsum".repeat(50)}`;
const TRUNCATED = /the body is truncated/;

const FAULTS: [name: string, handler: RequestListener, cause: RegExp][] = [
  ["a connection closed without an answer", (request) => request.socket.destroy(), /closed the connection|was reset/],
  ["a reset", (request) => request.socket.resetAndDestroy(), /closed the connection|was reset/],
  ["headers that are cut off", raw("HTTP/1.1 200 OK\r\nContent-Ty"), /closed the connection/],
  ["a body shorter than its length", raw("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n<h1>Done"), TRUNCATED],
  [
    "a short body on a closing connection",
    raw("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 99\r\n\r\n<h1>Done"),
    TRUNCATED,
  ],
  ["chunks without a last one", raw("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n3\r\n<p>\r\n"), TRUNCATED],
  [
    "chunks without a last one on a closing connection",
    raw("HTTP/1.1 200 OK\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n3\r\n<p>\r\n"),
    TRUNCATED,
  ],
  ["a malformed chunk", raw("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nxyz\r\n"), /not valid HTTP \(/],
  ["another protocol", raw("220 mail ready\r\n"), /not valid HTTP \(/],
  ["two lengths", raw("HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab"), /not valid HTTP \(/],
  ["a 100 that nothing asked for", (_, response) => response.writeContinue(), /a response that nothing asked for/],
  [
    "a 101 that nothing asked for",
    raw("HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: h2c\r\n\r\n"),
    /a response that nothing asked for/,
  ],
  [
    "huge headers",
    (_, response) => response.writeHead(200, { "x-big": "a".repeat(300_000) }).end(),
    /its headers are larger than 262144 bytes/,
  ],
  ["text that claims to be gzip", coded("gzip", PAGE), /its gzip compression is corrupt/],
  ["gzip that is cut off", coded("gzip", gzipSync(PAGE).subarray(0, 30)), /its gzip compression is corrupt/],
  ["gzip with a wrong checksum", coded("gzip", gzipSync(PAGE).fill(0, gzipSync(PAGE).length - 8)), /gzip .* corrupt/],
  ["corrupt deflate", coded("deflate", deflateSync(PAGE).fill(0xff, 2)), /its deflate compression is corrupt/],
  ["corrupt Brotli", coded("br", brotliCompressSync(PAGE).subarray(0, 20)), /its br compression is corrupt/],
  ["codings without end", coded("gzip,".repeat(1000), gzipSync(PAGE)), /1000 content codings, more than 5/],
  ["a Location that is no URL", redirect("http://[oops"), /its Location header, "http:\/\/\[oops", is not a valid URL/],
  ["two different Locations", redirect(["/a", "/b"]), /several Location headers/],
  ["a redirect loop", redirect("/fault"), /too many redirects, more than 20 .* \/fault > \/fault/],
];

describe.each(TARGETS)("%s", (_, mount) => {
  test.each(FAULTS)("%s is a NavigationError that leaves the page and nothing open", async (_, handler, cause) => {
    const app = appWith(handler);
    const session = await visit(await mount(app.server), "/");

    const message = await navigationFailure(session.clickLink("Go"));
    expect(message).toMatch(/^GET ORIGIN\/fault failed: /);
    expect(message).toMatch(cause);
    expect(await navigationFailure(session.clickButton("Send"))).toMatch(cause);

    expect(app.requests.filter((request) => request.startsWith("POST"))).toHaveLength(1);
    await session.assertPath("/").assertHas("h1", "Home");
    await expectUsable(session);
    await app.allClosed();
  });

  test.each<[string, RequestListener]>([
    ["gzip", coded("gzip", gzipSync(PAGE))],
    ["deflate", coded("deflate", deflateSync(PAGE))],
    ["deflate without its header", coded("deflate", deflateRawSync(PAGE))],
    ["gzip inside Brotli", coded("GZIP, br", brotliCompressSync(gzipSync(PAGE)))],
    ["an unknown coding", coded("utf-8", PAGE)],
    ["a body that ends with its connection", raw(`HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n${PAGE}`)],
    ["200 KB of headers", (_, response) => response.writeHead(200, { ...HTML, big: "a".repeat(200_000) }).end(PAGE)],
    ["a 302 without a Location", (_, response) => response.writeHead(302, HTML).end(PAGE)],
    [
      "a 102 and a 103 before the answer",
      (_, response) => {
        response.writeProcessing();
        response.writeEarlyHints({ link: "</app.css>; rel=preload", "content-type": "text/plain" });
        response.writeHead(200, HTML).end(PAGE);
      },
    ],
  ])("%s is no fault", async (_, handler) => {
    await visit(await mount(appWith(handler).server), "/page").assertHas("h1", "Done");
  });

  test.each([
    ["a meta refresh", {}, '<meta http-equiv="refresh" content="0; url=/fault">'],
    ["a meta refresh without a URL", {}, '<meta http-equiv="refresh" content="0">'],
    ["a Refresh header", { refresh: "0;url=/fault" }, ""],
  ])("a loop by %s ends after 20", async (_, headers, body) => {
    const app = appWith((_, response) => response.writeHead(200, { ...HTML, ...headers }).end(body));
    const session = createSession(await mount(app.server));
    for (const start of [() => session.visit("/fault"), () => session.visit("/").clickLink("Go")]) {
      app.requests.length = 0;
      expect(await navigationFailure(start())).toMatch(/^ORIGIN\/fault is in a redirect loop.*limits\.redirects/);
      expect(app.requests.filter((request) => request === "GET /fault")).toHaveLength(21);
    }
    await expectUsable(session);
  });

  test("a loop of redirects and refreshes in turn ends too", async () => {
    const app = appWith((request, response) =>
      response.writeHead(request.url === "/a" ? 302 : 200, { ...HTML, location: "/b", refresh: "0;url=/a" }).end(),
    );
    expect(await navigationFailure(visit(await mount(app.server), "/a"))).toMatch(/redirect loop/);
  });

  test("the body of a redirect may be truncated, corrupt or too large", async () => {
    const head = "HTTP/1.1 303 See Other\r\nLocation: /\r\nContent-Encoding: gzip\r\nContent-Length: 9999\r\n\r\n";
    for (const body of ["cut", "a".repeat(9999)]) {
      const target = await mount(appWith(raw(head + body)).server);
      await visit(target, "/moved", { limits: { bodyBytes: 1000 } }).assertHas("h1", "Home");
    }
  });

  test.each([204, 205, 304])("a %i leaves the page in place, or says why there is none", async (status) => {
    const target = await mount(appWith((_, response) => response.writeHead(status).end()).server);
    await visit(target, "/").clickButton("Send").assertStatus(status).assertPath("/").assertHas("h1", "Home");
    expect(await navigationFailure(visit(target, "/empty").refuteHas("h1"))).toBe(
      `There is no page: GET ORIGIN/empty was answered with a ${status}, which has no content.`,
    );
  });

  test("an error response is no download, so that it cannot pass for the file", async () => {
    const app = appWith((_, response) =>
      response.writeHead(500, { "content-type": "text/csv", "content-disposition": "attachment" }).end("It broke"),
    );
    const error = await failureOf(visit(await mount(app.server), "/report.csv").assertDownload("report.csv"));
    expect(error.name).toBe("AssertionError");
    expect(error.message).toMatch(/500 Internal Server Error/);
    expect(error.message).toMatch(/It broke/);
  });

  test("a download that fails does not leave the one before it to be asserted on", async () => {
    const app = appWith((request, response) => {
      if (request.url === "/fault") raw("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\na")(request, response);
      else response.writeHead(200, { "content-type": "text/csv" }).end("a,b");
    });
    const session = await visit(await mount(app.server), "/")
      .visit("/a.csv")
      .assertDownload("a.csv");
    expect(await navigationFailure(session.clickLink("Go"))).toMatch(TRUNCATED);
    await expect(session.assertDownload("a.csv")).rejects.toThrow(/Expected a download/);
  });

  test("the cause of a malformed response does not hold its cookies", async () => {
    const app = appWith(raw("HTTP/1.1 200 OK\r\nBad Name: x\r\nSet-Cookie: sid=4f9c2e71ab\r\n\r\n"));
    const error = await failureOf(visit(await mount(app.server), "/fault"));
    expect(error.cause).toMatchObject({ name: "HTTPParserError" });
    expect(inspect(error, { depth: 9 })).not.toContain("4f9c2e71ab");
  });

  test.each([
    ["is missing", "/no/such/file.txt", /ENOENT/],
    ["is a folder", import.meta.dirname, /EISDIR/],
  ])("a file to upload that %s is named, and nothing is sent", async (_, path, cause) => {
    const form = '<h1>Home</h1><form method="post"><label>File <input type="file" name="f"></label></form>';
    const app = appWith(() => {}, form);
    const session = await visit(await mount(app.server), "/");
    for (const step of [() => session.upload("File", path), () => session.submitForm("form", { f: path })]) {
      const message = await navigationFailure(step());
      expect(message).toContain(path);
      expect(message).toMatch(cause);
    }
    expect(app.requests).toEqual(["GET /"]);
    await expectUsable(session);
  });
});
