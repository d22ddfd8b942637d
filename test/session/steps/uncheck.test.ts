import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ form }) => {
  test("leaves only the hidden twin to be sent, however often it is called", async () => {
    const { session, save } = await form(
      '<input type="hidden" name="ok" value="0"><input type="checkbox" aria-label="Agree" name="ok" value="1" checked>',
    );
    await session.uncheck("Agree").uncheck("Agree");
    expect(await save()).toBe("ok=0");
  });

  test("undoes check", async () => {
    const { session, save } = await form('<input type="checkbox" aria-label="Agree" name="ok">');
    await session.check("Agree").uncheck("Agree");
    expect(await save()).toBe("");
  });

  test.each([
    ["a disabled box", 'type="checkbox" disabled', "is disabled"],
    ["a radio button", 'type="radio"', "is a radio button"],
  ])("refuses %s", async (_, attributes, words) => {
    const { session } = await form(`<input ${attributes} aria-label="Agree" checked>`);
    await fails(session.uncheck("Agree"), "ElementError", words);
    await session.assertHas("input", { checked: true });
  });
});
