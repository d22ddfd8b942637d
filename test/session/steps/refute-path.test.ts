import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";
import { CASES, PAGES } from "./path-cases.ts";

onEachDriver(({ open }) => {
  test.each(CASES)("is not %s at %s for %s", async (holds, url, path, queryParams) => {
    const { session } = await open("", PAGES);
    const chain = session.visit(url).refutePath(path, { queryParams });
    await (holds ? fails(chain, "AssertionError", "not to be") : expect(chain).resolves.toBe(session));
  });

  test.each(["users/7", "", "/users/7*", "/**"])("refuses %j, which no path could be", async (path) => {
    const { session } = await open("");
    await fails(session.refutePath(path), "TypeError", "path");
  });
});
