import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import type { Message } from "../../helpers/live-server.ts";
import { openLive } from "./open.ts";
import { UPLOAD_FORM, uploadDiff } from "./upload-form.ts";

function uploading(token: unknown, onMessage?: (message: Message) => unknown, attributes = "") {
  return openLive({
    rendered: { ...UPLOAD_FORM, 1: attributes },
    onEvent: () => uploadDiff("0"),
    onMessage: (message) =>
      message.event === "allow_upload"
        ? !message.reply({ entries: { 0: token }, config: { chunk_size: 64_000 } })
        : onMessage?.(message),
  });
}

test("a large file arrives whole, in chunks, before the submit", async () => {
  const content = randomBytes(3_000_000);
  const { session, messages } = await uploading("token");
  await session.upload("File", { name: "big.bin", content }).clickButton("Save");
  const chunks = messages.filter(({ event }) => event === "chunk").map(({ payload }) => payload);
  expect(Buffer.concat(chunks).equals(content)).toBe(true);
  expect(Math.max(...chunks.map(({ length }) => length))).toBe(64_000);
  const last = messages.filter(({ event }) => event === "progress" || event === "event").slice(-2);
  expect(last.map(({ payload }) => payload.progress ?? payload.event)).toEqual([100, "save"]);
});

test("an external uploader is a clear error, and nothing is submitted", async () => {
  const { session, events } = await uploading({ uploader: "S3", url: "http://127.0.0.1:1/" });
  await session.upload("File", { name: "a.txt", content: "a" });
  await expect(session.clickButton("Save")).rejects.toThrow(
    /"a.txt" goes straight to storage through the external uploader "S3"/,
  );
  expect(events.map(({ event }) => event)).toEqual(["check"]);
  await session.assertHas("form");
});

test("a refused chunk is reported to the view, and nothing is submitted", async () => {
  const { session, events, messages } = await uploading(
    "token",
    ({ event, reply }) => event === "chunk" && !reply({ reason: "too_big" }, "error"),
  );
  await session.upload("File", { name: "a.txt", content: "a" }).clickButton("Save");
  expect(messages.find(({ event }) => event === "progress")?.payload.progress).toEqual({ error: "too_big" });
  expect(events.map(({ event }) => event)).toEqual(["check"]);
});

test("a required file input is satisfied by a file that the server lists, and no longer once it is cancelled", async () => {
  const { session, push } = await uploading("token", undefined, " required");
  await session.upload("File", { name: "a.txt", content: "a" }).assertHas("#u:valid");
  push("diff", uploadDiff(""));
  await session.assertHas("#u:invalid");
});

test.for([
  ["an input", "<input aria-label=Title name=title>"],
  ["a text area", "<textarea aria-label=Title name=title></textarea>"],
])("%s that the server never bound keeps its value while the files go up", async ([, field]) => {
  const { session, events } = await openLive({
    rendered: { ...UPLOAD_FORM, s: UPLOAD_FORM.s.with(2, `></label>${field}<button>Save</button></form>`) },
    onEvent: () => uploadDiff("0"),
    onMessage: ({ event, reply }) =>
      event === "allow_upload" && !reply({ entries: { 0: "token" }, diff: { 1: " data-phx-preflighted-refs=0" } }),
  });
  await session.upload("File", { name: "a.txt", content: "a" }).fillIn("Title", "Sunset").clickButton("Save");
  expect(events.at(-1)).toMatchObject({ event: "save", value: "title=Sunset" });
  await session.assertHas("[name=title]", { value: "" });
});

test.for([
  ["1.1.33", 1],
  ["1.2.10", 0],
] as const)("on %s, %i inputs stay required once a file is chosen", async ([version, count]) => {
  const { session, push } = await openLive({
    version,
    rendered: { ...UPLOAD_FORM, 1: " required" },
    onEvent: () => uploadDiff("0"),
  });
  await session.upload("File", { name: "a.txt", content: "a" }).assertHas("[required]", { count });
  push("diff", uploadDiff(""));
  await session.assertHas("[required]");
});
