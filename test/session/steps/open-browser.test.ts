import { readFile, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ form }) => {
  test("hands open a file that holds the current values", async () => {
    const { session } = await form(
      '<input aria-label="Name" name="n"><input type="checkbox" aria-label="Ok" name="o">',
    );
    let saved = "";
    const open = async (path: string) => {
      saved = await readFile(path, "utf8");
      await rm(dirname(path), { recursive: true });
    };
    await session.fillIn("Name", "Sam").check("Ok").openBrowser({ open });
    expect(saved).toMatch(/<input [^>]*value="Sam"[^>]*><input [^>]*checked/);
  });

  test("fails without a page", async () => {
    const { session } = await form('<a href="https://other.test/away">Away</a>');
    await fails(session.clickLink("Away").openBrowser({ open: false }), "NavigationError", "There is no page");
  });
});
