import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ has, open }) => {
  test("returns to the page before", async () => {
    const { session } = await open('<a href="/next">Next</a>', { "/next": "<h1>Next</h1>" });
    await session.clickLink("Next").goBack().assertPath("/").assertHas("a", "Next").refuteHas("h1");
  });

  test.runIf(has("local fragments"))("leaves a fragment without a request", async () => {
    const { session, rendered } = await open('<a href="#notes">Notes</a>');
    await session.clickLink("Notes").goBack();
    expect([session.url, rendered]).toEqual(["http://localhost/", ["/"]]);
  });

  test("skips the URL that redirected", async () => {
    const { session } = await open("", {
      "/old": (_, response) => response.writeHead(302, { location: "/new" }).end(),
      "/new": "New",
    });
    await session.visit("/old").goBack().assertPath("/");
  });

  test("comes back from another origin", async () => {
    const { session } = await open('<a href="https://other.test/away">Away</a>');
    await session.clickLink("Away").goBack().assertHas("a", "Away");
  });

  test("fails on the first page", async () => {
    const { session } = await open("");
    await fails(session.goBack(), "NavigationError", "no page to go back to");
  });
});
