import { visit } from "passerby";
import { expect, test } from "vitest";

/** Serves markup by path, and keeps the paths. */
function open(pages: Record<string, string>, options?) {
  const paths = [];
  const app = ({ url }, response) => {
    paths.push(url);
    if (url === "/file") response.setHeader("content-disposition", "attachment; filename=a.txt");
    response.setHeader("content-type", "text/html; charset=utf-8").end(pages[url] ?? `At ${url}`);
  };
  return Object.assign(visit(app, "/", options), { paths });
}

const refresh = (content: string, attributes = "") =>
  `<meta http-equiv=refresh content="${content}" ${attributes}>Wait`;

test("a step that passes leaves a delayed refresh alone, and one that would fail follows it", async () => {
  const chain = open({ "/": refresh("1;url=/next") });
  const session = await chain.assertText("Wait").refuteText("At /next");
  expect(chain.paths).toEqual(["/"]);
  await session.assertText("At /next");
});

test("a delay beyond the time-out is named, and a longer time-out follows it without the wait", async () => {
  const session = await open({ "/": refresh("86400; url=/next") });
  await expect(session.assertPath("/next")).rejects.toThrow(
    "After 86400 s the page goes on to http://localhost/next. A step follows it there if its timeout is at least 86400000.",
  );
  await session.assertPath("/next", { timeout: 86_400_000 }).goBack().assertText("Wait");
});

test("the delays of several pages add up", async () => {
  const chain = open({ "/": refresh("2") }, { timeout: 7000 });
  await expect(chain.assertText("Done")).rejects.toThrow("After 2 s");
  expect(chain.paths).toHaveLength(4);
});

test("of two refreshes the sooner counts, and one that downloads is followed once", async () => {
  const chain = open({ "/": refresh("5;url=/late") + refresh("1;url=/file") });
  await expect(chain.assertDownload("a.txt").assertText("Done")).rejects.not.toThrow("After");
  expect(chain.paths).toEqual(["/", "/file"]);
});

test("the redirect of Next.js is followed at once", async () => {
  const { path } = await open({ "/": refresh("1;url=/login", "id=__next-page-redirect") }, { timeout: 0 });
  expect(path).toBe("/login");
});
