import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ form, has }) => {
  test("checks a box, and leaves a checked one checked", async () => {
    const { session, save } = await form('<label><input type="checkbox" name="admin"> Admin</label>');
    await session.check("Admin").check("Admin");
    expect(await save()).toBe("admin=on");
  });

  test("sends a group in the order of the page", async () => {
    const box = (value: string) => `<input type="checkbox" aria-label="${value}" name="t[]" value="${value}">`;
    const { session, save } = await form(box("a") + box("b") + box("c"));
    await session.check("c").check("a");
    expect(await save()).toBe("t[]=a&t[]=c");
  });

  test("finds the box in a label that also holds its hidden twin", async () => {
    const { session, save } = await form(
      '<label><input type="hidden" name="ok" value="0"><input type="checkbox" name="ok" value="1"> Agree</label>',
    );
    await session.check("Agree");
    expect(await save()).toBe("ok=0&ok=1");
  });

  test("uses a hidden box through its visible label", async () => {
    const { session, save } = await form('<label><input type="checkbox" name="dark" hidden> Dark</label>');
    await session.check("Dark");
    expect(await save()).toBe("dark=on");
  });

  test.each([
    ["missing", "", 'No checkbox is labelled "Admin"'],
    ["disabled", '<input type="checkbox" aria-label="Admin" disabled>', "is disabled"],
    ["disabled though checked", '<input type="checkbox" aria-label="Admin" disabled checked>', "is disabled"],
    ["hidden with its label", '<label hidden><input type="checkbox"> Admin</label>', "is hidden"],
    ["a radio button", '<input type="radio" aria-label="Admin">', "use choose()"],
  ])("refuses a box that is %s", async (_, html, words) => {
    const { session } = await form(html);
    await fails(session.check("Admin"), "ElementError", words);
  });

  if (has("events"))
    test("is a click and a change, only if the box was not checked", async () => {
      const { session, changes, events } = await form(
        '<input type="checkbox" aria-label="A" name="a" phx-click="hit">',
      );
      await session.check("A").check("A");
      expect({ events, changes }).toEqual({ events: ["hit"], changes: ["a"] });
    });
});
