import { test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ open }) => {
  test("reads the status of the page", async () => {
    const { session } = await open("");
    await session.assertStatus(200);
    await fails(session.visit("/missing").assertStatus(200), "AssertionError", "it is 404 Not Found");
  });

  test("reads the end of a redirect", async () => {
    const { session } = await open("", { "/old": (_, response) => response.writeHead(301, { location: "/" }).end() });
    await fails(session.visit("/old").assertStatus(301), "AssertionError", "it is 200 OK");
  });

  test("reads a 204, which leaves the page in place", async () => {
    const { session } = await open('<a href="/ping">Ping</a>', {
      "/ping": (_, response) => response.writeHead(204).end(),
    });
    await session.clickLink("Ping").assertStatus(204).assertPath("/").assertHas("a");
  });

  test("does not read the page before, after a link to another origin", async () => {
    const { session } = await open('<a href="https://other.test/away">Away</a>');
    await fails(session.clickLink("Away").assertStatus(200), "NavigationError", "There is no page");
  });
});
