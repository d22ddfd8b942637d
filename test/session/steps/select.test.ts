import { expect, test } from "vitest";
import { fails, onEachDriver, PATIENT } from "./drivers.ts";

const select = (attributes = "") => `<label>Race <select name="race" ${attributes}>
  <option value="elf">Elf</option><option value="half">Half Elf</option><option>Dwarf</option>
  <option disabled>Orc</option><option hidden>Ent</option><optgroup disabled><option>Troll</option></optgroup>
</select></label>`;

onEachDriver(({ form, has }) => {
  test("chooses an option by its text, in place of the last", async () => {
    const { session, save } = await form(select());
    await session.select("Race", "Half Elf");
    expect(await save()).toBe("race=half");
    await session.select("Race", { option: "Dwarf" });
    expect(await save()).toBe("race=Dwarf");
  });

  test("wants the whole text, unless exactOption is false", async () => {
    const { session, save } = await form(select());
    await fails(session.select("Race", "Half"), "ElementError", 'Did you mean "Half Elf"?');
    await session.select("Race", "Half", { exactOption: false });
    expect(await save()).toBe("race=half");
  });

  test("adds to a multiple selection, which is sent in the order of the page", async () => {
    const { session, save } = await form(select("multiple"));
    await session.select("Race", "Dwarf").select("Race", ["Half Elf", "Elf"]);
    expect(await save()).toBe("race=elf&race=half&race=Dwarf");
  });

  test.each([
    ["missing", "Hobbit", "Hobbit"],
    ["a value and no text", "half", "half"],
    ["disabled", "Orc", "is disabled"],
    ["in a disabled group", "Troll", "is disabled"],
    ["hidden", "Ent", "is hidden"],
    ["one of two", ["Dwarf", "Half Elf"], "takes one option"],
  ])("refuses an option that is %s", async (_, option, words) => {
    const { session, save } = await form(select());
    await fails(session.select("Race", option), "ElementError", words);
    expect(await save()).toBe("race=elf");
  });

  test("selects none of several if one is missing", async () => {
    const { session, save } = await form(select("multiple"));
    await fails(session.select("Race", ["Elf", "Hobbit"]), "ElementError", "Hobbit");
    expect(await save()).toBe("");
  });

  test("refuses a disabled select", async () => {
    const { session } = await form(select("disabled"));
    await fails(session.select("Race", "Dwarf"), "ElementError", "is disabled");
  });

  test('uses a hidden select only with visible: "any"', async () => {
    const { session, save } = await form(select("hidden"));
    await fails(session.select("Race", "Dwarf"), "ElementError", "is hidden");
    await session.select("Race", "Dwarf", { visible: "any" });
    expect(await save()).toBe("race=Dwarf");
  });

  if (has("events"))
    test("reports a change only if there is one", async () => {
      const { session, changes } = await form(select());
      await session.select("Race", "Elf").select("Race", "Dwarf").select("Race", "Dwarf");
      expect(changes).toEqual(["race"]);
    });

  if (has("server pushes"))
    test("waits for the option", async () => {
      const { session, push } = await form('<select aria-label="Race" name="race"></select>');
      push(`<form id="form">${select()}</form>`);
      await session.select("Race", "Dwarf", PATIENT).assertHas("select", { selected: "Dwarf" });
    });
});
