import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

const FIELDS = `<input name="user[name]" value="Sam"><input name="user[address][city]">
  <select name="race"><option value="1">Elf</option><option value="2">Dwarf</option><option disabled>Orc</option></select>
  <input type="hidden" name="admin" value="false"><input type="checkbox" name="admin" value="true">
  <input type="hidden" name="id" value="7"><input name="locked" disabled><input name="age" type="number">`;

onEachDriver(({ form, has }) => {
  test("sets fields by nested names, keeps the rest and submits nothing", async () => {
    const { session, submissions, save } = await form(FIELDS);
    await session.updateForm("form", { user: { address: { city: "Bree" } }, race: 2, admin: true, age: 33 });
    expect(submissions).toEqual([]);
    expect(await save()).toBe("user[name]=Sam&user[address][city]=Bree&race=2&admin=false&admin=true&id=7&age=33");
  });

  test("makes a group or a multiple select hold just the given values", async () => {
    const { session, save } = await form(`
      <input type="checkbox" name="t[]" value="a" checked><input type="checkbox" name="t[]" value="b">
      <input type="radio" name="r" value="a" checked><input type="radio" name="r" value="b">
      <select name="s" multiple><option selected>a<option>b<option>c</select>`);
    await session.updateForm("form", { t: ["b"], r: "b", s: ["b", "c"] });
    expect(await save()).toBe("t[]=b&r=b&s=b&s=c");
  });

  test.each([
    ["a name that the form lacks", { user: { nmae: "x" } }, 'Did you mean "user[name]"?'],
    ["an option that is not there", { race: "Ent" }, 'has no option "Ent"'],
    ["a disabled option", { race: "Orc" }, "is disabled"],
    ["a value that no box has", { admin: "maybe" }, 'has no value "maybe"'],
    ["a new value for a hidden input", { id: 8 }, "is a hidden input"],
    ["a disabled field", { locked: "x" }, "is disabled"],
    ["text in a number", { age: "old" }, "cannot hold"],
    ["two values for one field", { age: [1, 2] }, "takes 1 value"],
  ])("refuses %s, and changes nothing", async (_, values, words) => {
    const { session, changes } = await form(FIELDS);
    await fails(session.updateForm("form", { "user[name]": "Frodo", ...values }), "ElementError", words);
    await session.assertHas("[name='user[name]']", { value: "Sam" });
    expect(changes).toEqual([]);
  });

  test("refuses an element that is no form", async () => {
    const { session } = await form(FIELDS);
    await fails(session.updateForm("select", {}), "ElementError", "is no form");
  });

  test("hidden sets a hidden input, and adds one that is missing", async () => {
    const { session, save } = await form('<input type="hidden" name="id" value="7">');
    await session.updateForm("form", {}, { hidden: { id: 8, tags: ["a", "b"] } });
    expect(await save()).toBe("id=8&tags[]=a&tags[]=b");
  });

  test("hidden sets the field behind an editor or a picker, and adds no second one", async () => {
    const { session, save } = await form(
      '<textarea name="body" hidden>Old</textarea><select name="to" hidden><option>a<option>b</select>',
    );
    await session.updateForm("form", {}, { hidden: { body: "New", to: "b" } });
    expect(await save()).toBe("body=New&to=b");
  });

  if (has("events"))
    test("is one change event, of the last field or of target", async () => {
      const { session, changes } = await form(FIELDS);
      await session.updateForm("form", { user: { name: "A" }, age: 1 });
      await session.updateForm("form", { user: { name: "B" }, age: 2 }, { target: ["user", "name"] });
      expect(changes).toEqual(["age", "user[name]"]);
    });
});
