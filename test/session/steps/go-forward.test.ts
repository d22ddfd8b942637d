import { test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

const PAGES = { "/a": "<h1>A</h1>", "/b": "<h1>B</h1>" };

onEachDriver(({ open }) => {
  test("undoes goBack", async () => {
    const { session } = await open('<a href="/a">A</a>', PAGES);
    await session.clickLink("A").goBack().goForward().assertPath("/a").assertHas("h1", "A");
  });

  test("fails once a new navigation has cut the history", async () => {
    const { session } = await open('<a href="/a">A</a> <a href="/b">B</a>', PAGES);
    await fails(session.clickLink("A").goBack().clickLink("B").goForward(), "NavigationError", "no page to go forward");
    await session.assertPath("/b");
  });
});
