import { css } from "passerby/query";
import { expect, test } from "vitest";
import { fails, onEachDriver, PATIENT } from "./drivers.ts";
import { CASES, PAGE } from "./has-cases.ts";

onEachDriver(({ open, has }) => {
  test.each(CASES)("is not %s for %s with %o", async (holds, selector, options) => {
    const { session } = await open(PAGE);
    const chain = session.refuteHas(selector, options);
    await (holds ? fails(chain, "AssertionError", "Expected") : expect(chain).resolves.toBe(session));
  });

  test("fails on two matches of a query, which assertHas refuses too", async () => {
    const { session } = await open(PAGE);
    await fails(session.refuteHas(css("li")), "AssertionError", "found 2");
  });

  test("fails if the parent of a query is missing", async () => {
    const { session } = await open(PAGE);
    await fails(session.refuteHas(css("td").nestedUnder("table")), "AssertionError", "the parent");
  });

  test("refuses a text of the page in place of a selector", async () => {
    const { session } = await open(PAGE);
    await fails(session.refuteHas("Sam Gamgee"), "TypeError", "Use refuteText()");
  });

  if (has("server pushes"))
    test("waits for the element to go", async () => {
      const { session, push } = await open("<progress></progress>");
      push("Done");
      await session.refuteHas("progress", PATIENT).assertText("Done");
    });
});
