import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

const radio = (value: string, attributes = "") =>
  `<label><input type="radio" name="size" value="${value}" ${attributes}> ${value}</label>`;

onEachDriver(({ open, form, has }) => {
  test("chooses one of a group", async () => {
    const { session, save } = await form(radio("S") + radio("M") + radio("L", "checked"));
    await session.choose("M").choose("S").assertHas(":checked", { count: 1 });
    expect(await save()).toBe("size=S");
  });

  test("leaves the group of another form alone", async () => {
    const { session } = await open(`<form>${radio("S")}</form><form>${radio("L", "checked")}</form>`);
    await session.choose("S").assertHas(":checked", { count: 2 });
  });

  test("uses a hidden button through its visible label", async () => {
    const { session, save } = await form(radio("S", 'style="display:none"'));
    await session.choose("S");
    expect(await save()).toBe("size=S");
  });

  test("refuses a disabled or missing button, and keeps the choice", async () => {
    const { session, save } = await form(radio("S", "disabled") + radio("L", "checked"));
    await fails(session.choose("S"), "ElementError", "is disabled");
    await fails(session.choose("Huge"), "ElementError", 'No radio button is labelled "Huge"');
    expect(await save()).toBe("size=L");
  });

  if (has("events"))
    test("reports a change only if there is one", async () => {
      const { session, changes } = await form(radio("S") + radio("L", "checked"));
      await session.choose("L").choose("S").choose("S");
      expect(changes).toEqual(["size"]);
    });
});
