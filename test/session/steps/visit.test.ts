import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ open }) => {
  test("loads a page, and keeps the query and fragment in the URL", async () => {
    const { session } = await open("", { "/users": "<h1>Users</h1>" });
    await session.visit("/users?page=2#top").assertHas("h1", "Users");
    expect(session.url).toBe("http://localhost/users?page=2#top");
  });

  test("takes a URL of the target's origin", async () => {
    const { session } = await open("", { "/users": "<h1>Users</h1>" });
    await session.visit(new URL("http://localhost/users")).assertHas("h1", "Users");
  });

  test("follows a redirect and an immediate meta refresh", async () => {
    const { session } = await open("", {
      "/old": (_, response) => response.writeHead(302, { location: "/older" }).end(),
      "/older": (_, response) => response.end('<!doctype html><meta http-equiv="refresh" content="0; url=/new">'),
      "/new": "<h1>New</h1>",
    });
    await session.visit("/old").assertPath("/new").assertHas("h1", "New");
  });

  test("shows a 404 as a page", async () => {
    const { session } = await open("");
    await session.visit("/missing").assertStatus(404).assertText("Not found");
  });

  test("refuses another origin, and keeps the page", async () => {
    const { session } = await open("<h1>Home</h1>");
    await fails(session.visit("https://other.test/"), "NavigationError", "outside the session's origins");
    await session.assertHas("h1", "Home");
  });

  test("fails on a redirect loop", async () => {
    const { session } = await open("", { "/a": (_, response) => response.writeHead(302, { location: "/a" }).end() });
    await fails(session.visit("/a"), "NavigationError", "redirect");
  });
});
