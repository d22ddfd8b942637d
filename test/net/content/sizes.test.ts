import { createHash, randomBytes } from "node:crypto";
import { Readable } from "node:stream";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { createSession, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { appWith, bodyOf, expectUsable, HTML, navigationFailure, TARGETS } from "../../helpers/faults.ts";

const MEBIBYTE = 1024 * 1024;
const digest = (bytes: Uint8Array) => createHash("sha1").update(bytes).digest("hex");

/** `/3` redirects to `/2`, and so on down to a page at `/0`. */
const countdown = (how: "redirect" | "refresh") =>
  appWith((request, response) => {
    const left = Number(request.url?.slice(1));
    if (left === 0) response.writeHead(200, HTML).end("<h1>Done</h1>");
    else if (how === "redirect") response.writeHead(302, { location: `/${left - 1}` }).end();
    else response.writeHead(200, { ...HTML, refresh: `0; url=/${left - 1}` }).end();
  }).server;

describe.each(TARGETS)("%s", (_, mount) => {
  describe.each(["redirect", "refresh"] as const)("by %s", (how) => {
    test.each([
      [20, {}],
      [0, { redirects: 0 }],
      [30, { redirects: 30 }],
    ])("%i hops are followed, and one more is refused", async (most, limits) => {
      const session = createSession(await mount(countdown(how)), { limits });
      await session.visit(`/${most}`).assertHas("h1", "Done");
      expect(await navigationFailure(session.visit(`/${most + 1}`))).toMatch(
        new RegExp(`more than ${most} .*\\(limits\\.redirects\\)`),
      );
      await expectUsable(session);
    });
  });

  test.each<[string, (bytes: Buffer) => Buffer]>([
    ["identity", (bytes) => bytes],
    ["gzip", gzipSync],
    ["deflate", deflateSync],
    ["br", brotliCompressSync],
  ])("a body in %s may be as large as limits.bodyBytes, and no larger", async (coding, compress) => {
    const app = appWith((request, response) =>
      response
        .writeHead(200, { ...HTML, "content-encoding": coding })
        .end(compress(Buffer.alloc(Number(request.url?.slice(1)), "a"))),
    );
    const session = await visit(await mount(app.server), "/5000", { limits: { bodyBytes: 5000 } });
    await session.assertText("a".repeat(5000), { exact: true });
    expect(await navigationFailure(session.visit("/5001"))).toBe(
      "GET ORIGIN/5001 failed: the body is larger than the limit of 5000 bytes (limits.bodyBytes).",
    );
    await expectUsable(session);
  });

  test("a limit beyond what a buffer holds is as good as none", async () => {
    const app = appWith((_, response) => response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync("Hi")));
    await visit(await mount(app.server), "/hi", { limits: { bodyBytes: Number.MAX_SAFE_INTEGER } }).assertText("Hi");
  });

  test("an endless body is cut off at 64 MiB", async () => {
    const chunk = Buffer.alloc(MEBIBYTE, "a");
    const app = appWith((_, response) => {
      const endless = new Readable({ read: () => endless.push(chunk) });
      endless.pipe(response);
    });
    const session = createSession(await mount(app.server), { requestTimeout: 25_000 });
    expect(await navigationFailure(session.visit("/endless"))).toContain("limit of 67108864 bytes (limits.bodyBytes)");
    await expectUsable(session);
    await app.allClosed();
  });

  test("50 MiB are uploaded and downloaded unchanged", async () => {
    const content = Buffer.alloc(50 * MEBIBYTE, randomBytes(65_537));
    const form = `<form method="post" action="/echo" enctype="multipart/form-data">
      <label>File <input type="file" name="file"></label><button>Send</button></form>`;
    const app = appWith(async (request, response) => {
      const body = await bodyOf(request);
      const file = body.subarray(body.indexOf("\r\n\r\n") + 4, body.lastIndexOf("\r\n--"));
      response.writeHead(200, { "content-type": "application/octet-stream" }).end(file);
    }, form);
    await visit(await mount(app.server), "/", { requestTimeout: 25_000 })
      .upload("File", { name: "big.bin", content })
      .clickButton("Send")
      .assertDownload((download) => expect(digest(download.content)).toBe(digest(content)));
  });
});

test.each([{ redirects: -1 }, { bodyBytes: 0 }, { depth: 1.5 }, { frameBytes: "1" }, { body: 1 }])(
  "the limits %o are a TypeError",
  (limits) => {
    expect(() => createSession(() => {}, { limits: limits as never })).toThrow(TypeError);
  },
);
