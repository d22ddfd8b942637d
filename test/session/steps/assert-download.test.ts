import type { RequestListener } from "node:http";
import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

const LINKS = '<a href="/export">Export</a> <a href="/next">Next</a>';
const attachment: RequestListener = (_, response) =>
  response
    .writeHead(200, {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": 'attachment; filename="a  b.csv"',
    })
    .end("id\n1");
const PAGES = { "/export": attachment, "/next": "Next" };

onEachDriver(({ open }) => {
  test("matches the whole name or a pattern, and the page stays", async () => {
    const { session } = await open(LINKS, PAGES);
    await session
      .clickLink("Export")
      .assertDownload("a  b.csv")
      .assertDownload(/\.csv$/)
      .assertPath("/")
      .assertText("Export");
    await fails(session.assertDownload("b.csv"), "AssertionError", 'it is named "a  b.csv"');
  });

  test("hands a function the file", async () => {
    const { session } = await open(LINKS, PAGES);
    const seen: unknown[] = [];
    await session.clickLink("Export").assertDownload((download) => void seen.push(download));
    expect(seen).toEqual([{ name: "a  b.csv", mimeType: "text/csv", content: Buffer.from("id\n1") }]);
  });

  test.each([false, null, 0, ""])("fails if the function gives %j", async (verdict) => {
    const { session } = await open(LINKS, PAGES);
    await fails(
      session.clickLink("Export").assertDownload(async () => verdict),
      "AssertionError",
      "returned",
    );
  });

  test("passes on what the function throws", async () => {
    const { session } = await open(LINKS, PAGES);
    const error = new Error("mine");
    await expect(session.clickLink("Export").assertDownload(() => Promise.reject(error))).rejects.toBe(error);
  });

  test("does not take an earlier download for that of a click that did nothing", async () => {
    const { session } = await open(`${LINKS}<p>Export again</p>`, PAGES);
    await fails(session.clickLink("Export").click("p").assertDownload(/./), "AssertionError", "Expected a download");
  });

  test("fails before a download, and after the next navigation", async () => {
    const { session } = await open(LINKS, PAGES);
    await fails(session.assertDownload(/./), "AssertionError", "Expected a download");
    await fails(
      session.clickLink("Export").clickLink("Next").assertDownload(/./),
      "AssertionError",
      "Expected a download",
    );
  });
});
