import { visit } from "passerby";
import { describe, expect, test } from "vitest";
import { appWith, navigationFailure, TARGETS } from "../../helpers/faults.ts";

const PAGE = "<p>é€</p>";
const JSON_TEXT = '{"name":"<b>é</b>"}';
const typed = (type: string) => ({ "content-type": type });

describe.each(TARGETS)("%s", (_, mount) => {
  async function answered(headers: Record<string, string | string[]>, body: string | Buffer) {
    const app = appWith((_, response) => response.writeHead(200, headers).end(Buffer.from(body)));
    return visit(await mount(app.server), "/").clickLink("Go");
  }

  test.each<[string, Record<string, string>, string | Buffer, string]>([
    ["UTF-8 that nothing declares", typed("text/html"), PAGE, "Ã©â‚¬"],
    ["a charset in single quotes", typed("text/html; charset='utf-8'"), PAGE, "Ã©â‚¬"],
    ["Latin-1 that claims to be UTF-8", typed("text/html; charset=utf-8"), Buffer.from("<p>é!", "latin1"), "\ufffd!"],
    ["Shift_JIS", typed("text/html; charset=shift_jis"), Buffer.from("90a28a45", "hex"), "世界"],
    ["an encoding that browsers have dropped", typed("text/html; charset=iso-2022-kr"), PAGE, "\ufffd"],
    ["HTML served as text", typed("text/plain; charset=utf-8"), PAGE, PAGE],
    ["text in UTF-16", typed("text/plain; charset=utf-16le"), Buffer.from("é€", "utf16le"), "é€"],
    ["HTML with a byte order mark and no type", {}, `\ufeff${PAGE}`, PAGE],
    ["HTML in UTF-16 with no type", {}, Buffer.from(`\ufeff${PAGE}`, "utf16le"), PAGE],
    ["HTML with no type that may not be sniffed", { "x-content-type-options": "nosniff" }, "<p>a", "<p>a"],
    ["markup with no type and no telling start", {}, "<form>a</form>", "<form>a</form>"],
    ["JSON", typed("application/json"), JSON_TEXT, JSON_TEXT],
    ["JSON with a byte order mark", typed("application/json"), `\ufeff${JSON_TEXT}`, JSON_TEXT],
    ["a JSON problem", typed("application/problem+json"), JSON_TEXT, JSON_TEXT],
    ["an empty response", {}, "", ""],
  ])("%s shows what a browser shows", async (_, headers, body, text) => {
    await (await answered(headers, body)).assertPath("/fault").assertText(text, { exact: true }).refuteHas("b");
  });

  test.each<[string, Record<string, string>, string, string]>([
    ["HTML served as bytes", typed("application/octet-stream"), PAGE, "application/octet-stream"],
    ["bytes served as text", typed("text/plain"), "PK\x03\x04\0", "text/plain"],
    ["bytes with no type", {}, "PK\x03\x04\0", "application/octet-stream"],
    ["a PDF with no type", {}, "%PDF-1.7", "application/pdf"],
    ["CSV", typed("text/csv; charset=utf-8"), "a,b", "text/csv"],
  ])("%s is a download", async (_, headers, body, mimeType) => {
    await (await answered(headers, body))
      .assertPath("/")
      .assertDownload((download) => expect(download).toEqual({ name: "fault", mimeType, content: Buffer.from(body) }));
  });

  const disposed = (header: string | string[]) =>
    answered({ ...typed("text/html"), "content-disposition": header }, "a");

  test.each([
    ["ATTACHMENT; FILENAME=a.txt", "a.txt"],
    ["attachment;; filename = a b.txt;", "a b.txt"],
    ['attachment; filename="a b.txt', "a b.txt"],
    ['attachment; filename="a,b;c.txt"', "a,b;c.txt"],
    ["attachment; filename=a.txt; filename=b.txt", "a.txt"],
    ["attachment; filename=a%20%C3%A9.txt", "a é.txt"],
    ['attachment; filename="100%.txt"', "100%.txt"],
    ['attachment; filename="\xc3\xa9.txt"', "é.txt"],
    ['attachment; filename="=?UTF-8?B?w6kudHh0?="', "é.txt"],
    ['attachment; filename="=?utf-8?q?=C3=A9_a.txt?="', "é a.txt"],
    ["attachment; filename=e.txt; filename*=UTF-8''%C3%A9%2520.txt", "é%20.txt"],
    ["attachment; filename*=iso-8859-1''%E9.txt", "é.txt"],
    ["attachment; filename*=UTF-8''%E9.txt; filename=b.txt", "b.txt"],
    ["download; filename=a.txt", "a.txt"],
  ])("Content-Disposition: %s saves %s", async (header, name) => {
    await (await disposed(header)).assertDownload(name);
  });

  test.each(["", "inline; filename=a.txt", "filename=a.txt", "attachment filename=a.txt", '"attachment"'])(
    "Content-Disposition: %s shows the page",
    async (header) => {
      await (await disposed(header)).assertPath("/fault").assertText("a");
    },
  );

  test("several dispositions, as a comma outside quotes makes, are refused as Chromium refuses them", async () => {
    for (const header of ["attachment; filename=a,b.txt", ["attachment; filename=a", "attachment; filename=b"]])
      expect(await navigationFailure(disposed(header))).toMatch(/several Content-Disposition values/);
    await (await disposed(["attachment; filename=a.txt", "attachment; filename=a.txt"])).assertDownload("a.txt");
  });

  test("malformed XHTML is no page, so nothing can be refuted on it", async () => {
    const session = await answered(typed("application/xhtml+xml"), "<html>\n<br></html>");
    await session.assertPath("/fault").assertStatus(200);
    expect(await navigationFailure(session.refuteHas("h1"))).toMatch(
      /^There is no page: the response is malformed XML at line 2, column \d+: .*[^.]\.$/,
    );
  });

  test("a first visit that is a download says so when the page is read", async () => {
    const app = appWith((_, response) => response.writeHead(200, typed("text/csv")).end("a,b"));
    expect(await navigationFailure(visit(await mount(app.server), "/a.csv").assertText("a,b"))).toBe(
      "There is no page: GET ORIGIN/a.csv was answered with a download. Check it with assertDownload().",
    );
  });
});
