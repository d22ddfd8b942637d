// These also run in a real browser.
import { expect, test } from "vitest";
import { answer, sessionOn } from "../drivers/common/routes.ts";

const FRAME = "<h1>Editor</h1><iframe name=preview></iframe>";

test.for([
  ["GET", "<a href=/draft target=preview>Go</a>"],
  ["GET", "<base target=preview><a href=/draft>Go</a>"],
  ["POST", "<form method=post action=/draft target=preview><button>Go</button></form>"],
  ["POST", "<form method=post action=/draft><button formtarget=preview>Go</button></form>"],
])("a %s for an iframe is sent, and leaves the page in place: %s", async ([method, html]) => {
  const draft = answer(500, "Draft", { "set-cookie": "seen=1" });
  const { session, requests } = sessionOn({ "/": html + FRAME, "/draft": draft }, {});
  await session.visit("/").click("a, button").assertPath("/").assertText("Editor").assertStatus(200);
  expect(requests.map((each) => [each.method, each.headers["sec-fetch-dest"]])).toEqual([[method, "iframe"]]);
  expect(session.jar.getCookieStringSync("http://localhost/")).toBe("seen=1");
});

test("a file that is sent to an iframe is a download", async () => {
  const file = answer(200, "a,b", { "content-disposition": "attachment; filename=rows.csv" });
  const { session } = sessionOn(
    { "/": `<a href=/rows target=preview>Go</a>${FRAME}`, "/rows": file },
    { timeout: 5000 },
  );
  await session.visit("/").clickLink("Go").assertDownload("rows.csv");
});

test.for([403, 500])("a download link that gets a %i leaves the page in place", async (status) => {
  const { session } = sessionOn(
    { "/": "<h1>Files</h1><a href=/f download=a.txt>Go</a>", "/f": answer(status, "Sorry") },
    {},
  );
  await session.visit("/").clickLink("Go").assertPath("/").assertText("Files").assertStatus(status);
  await expect(session.assertDownload("a.txt")).rejects.toThrow("Expected a download");
});
