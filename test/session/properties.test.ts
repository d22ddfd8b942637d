import type { RequestListener } from "node:http";
import { createSession, visit } from "passerby";
import { describe, expect, test } from "vitest";

const app: RequestListener = (request, response) => {
  if (request.url === "/away") return response.writeHead(302, { location: "https://other.test/in?x=1" }).end();
  response.writeHead(201, { "Content-Type": "text/html", "X-Id": "7", "Set-Cookie": "who=sam" });
  response.end("<!doctype html><title> The\n Shire </title><details><summary>More</summary></details>");
};

test("a session tells of its page", async () => {
  const session = await visit(app, "/users?page=2#top");
  expect(session).toMatchObject({
    url: "http://localhost/users?page=2#top",
    path: "/users",
    title: "The Shire",
    status: 201,
    headers: { "x-id": "7" },
    isLive: false,
  });
  expect(await session.jar.getCookieString(session.url)).toBe("who=sam");
});

test("html and toString give the document as it is now", async () => {
  const session = await visit(app, "/").click("summary");
  expect(session.html).toContain('<details open="">');
  expect(`${session}`).toBe(session.html);
});

test("context is shared with scopes, and with no other session", async () => {
  const session = await visit(app, "/").within("details", ({ context }) => Object.assign(context, { id: 7 }));
  expect([session.context, createSession(app).context]).toEqual([{ id: 7 }, {}]);
});

test("before a visit, the URL is blank and there is no status", () => {
  const session = createSession(app);
  expect(session).toMatchObject({ url: "about:blank", path: "", isLive: false });
  expect(() => session.status).toThrow("nothing has been visited yet");
});

test("after a redirect to another origin, the URL is that one and the status the redirect's", async () => {
  expect(await visit(app, "/away")).toMatchObject({ url: "https://other.test/in?x=1", path: "/in", status: 302 });
});

describe.each([
  ["before a visit", () => createSession(app), "nothing has been visited yet"],
  ["after a redirect to another origin", () => visit(app, "/").visit("/away"), "allowedOrigins"],
])("with no page, %s", (_, start, why) => {
  test.each([
    ["refuteHas", ".error"],
    ["refuteHas", "title"],
    ["assertHas", ".error", { count: 0 }],
    ["refuteText", "Error"],
    ["within", "body", () => {}],
    ["press", "Escape"],
  ])("%s(%j) fails", async (step, ...args) => {
    await expect(start()[step](...args)).rejects.toMatchObject({
      name: "NavigationError",
      message: expect.stringContaining(why),
    });
  });

  test("html and title explain why", async () => {
    const session = await start();
    expect(() => session.html).toThrow(why);
    expect(() => session.title).toThrow(why);
  });
});

test("refutePath fails before a visit", async () => {
  await expect(createSession(app).refutePath("/login")).rejects.toThrow("nothing has been visited yet");
});
