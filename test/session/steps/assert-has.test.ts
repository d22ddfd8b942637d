import { css } from "passerby/query";
import { expect, test } from "vitest";
import { IN_BROWSER } from "../../helpers/in-browser.ts";
import { fails, onEachDriver, PATIENT } from "./drivers.ts";
import { CASES, PAGE } from "./has-cases.ts";

onEachDriver(({ open, form, has }) => {
  test.each(CASES)("is %s for %s with %o", async (holds, selector, options) => {
    const { session } = await open(PAGE);
    const chain = session.assertHas(selector, options);
    await (holds ? expect(chain).resolves.toBe(session) : fails(chain, "AssertionError", "Expected"));
  });

  test("takes the text before the options", async () => {
    const { session } = await open("<p>0</p><p>10</p>");
    await session.assertHas("p", 0, { count: 2 }).assertHas("p", 0, { count: 1, exact: true });
  });

  test("wants one match of a query", async () => {
    const { session } = await open(PAGE);
    await fails(session.assertHas(css("li")), "AssertionError", "found 2");
  });

  test("reads the state of a field, not its markup", async () => {
    const { session } = await form(`<input aria-label="Name" name="n" value="Old">
      <input type="checkbox" aria-label="Ok" name="o" checked><select aria-label="Size" name="s"><option>S<option>L</select>`);
    await session.fillIn("Name", "New").uncheck("Ok").select("Size", "L");
    await session.assertHas("input", { value: "New" }).assertHas("select", { selected: "L" });
    await session.assertHas("input", { checked: false }).assertHas("option:checked", "L");
    await fails(session.assertHas("input", { value: "Old" }), "AssertionError", '"New"');
    await fails(session.assertHas("input:checked"), "AssertionError", "nothing matches");
  });

  if (has("server pushes")) {
    test("waits through pushes until it holds", async () => {
      const { session, push } = await open("<p>0</p>");
      for (const count of [1, 2, 3]) push(`<p>${count}</p>`);
      await session.assertHas("p", "3", PATIENT);
    });

    test("gives up after its timeout", async () => {
      const { session } = await open("<p>0</p>");
      await fails(session.assertHas("p", "1", { timeout: 5 }), "AssertionError", 'with text "1"');
    });
  } else {
    test.skipIf(IN_BROWSER)("fails at once, whatever the timeout", async () => {
      const { session } = await open("");
      await fails(session.assertHas("p", { timeout: 2 ** 30 }), "AssertionError", "nothing matches");
    });
  }
});
