import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";
import { CASES, PAGES } from "./path-cases.ts";

onEachDriver(({ open }) => {
  test.each(CASES)("is %s at %s for %s", async (holds, url, path, queryParams) => {
    const { session } = await open("", PAGES);
    const chain = session.visit(url).assertPath(path, { queryParams });
    await (holds ? expect(chain).resolves.toBe(session) : fails(chain, "AssertionError", "Expected the path to be"));
  });

  test("sees where a redirect to another origin led", async () => {
    const { session } = await open("", {
      "/pay": (_, response) => response.writeHead(302, { location: "https://other.test/checkout?id=1" }).end(),
    });
    await session.visit("/pay").assertPath("https://other.test/checkout", { queryParams: { id: 1 } });
  });
});
