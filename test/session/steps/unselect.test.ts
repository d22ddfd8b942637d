import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

const select = (attributes: string) => `<select aria-label="Tags" name="t" ${attributes}>
  <option selected>a</option><option selected>b</option><option selected>c</option><option>d</option></select>`;

onEachDriver(({ form }) => {
  test("takes options out and keeps the rest", async () => {
    const { session, save } = await form(select("multiple"));
    await session.unselect("Tags", "b").unselect("Tags", "d");
    expect(await save()).toBe("t=a&t=c");
    await session.unselect("Tags", { option: ["a", "c"] });
    expect(await save()).toBe("");
  });

  test("refuses an option that is not there", async () => {
    const { session } = await form(select("multiple"));
    await fails(session.unselect("Tags", "zebra"), "ElementError", "zebra");
  });

  test("refuses a select that is not multiple", async () => {
    const { session } = await form(select(""));
    await fails(session.unselect("Tags", "c"), "ElementError", 'no "multiple" attribute');
  });
});
