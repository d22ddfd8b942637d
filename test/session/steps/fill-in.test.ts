import { css, textField } from "passerby/query";
import { expect, test } from "vitest";
import { fails, onEachDriver, PATIENT } from "./drivers.ts";

onEachDriver(({ form, has }) => {
  test.each([
    ["label for", '<label for="n">Your name</label><input id="n" name="n">'],
    ["a wrapping label", '<label>Your name <input name="n"></label>'],
    ["a label around a textarea with text", '<label>Your name <textarea name="n">Old</textarea></label>'],
    ["a label with odd spaces", '<label>\n Your&nbsp;<b>name</b>\n<input name="n"></label>'],
    ["a label with a decorative star", '<label>Your name <i aria-hidden="true">*</i><input name="n"></label>'],
    ["its second label", '<label for="n">A</label><label for="n">Your name</label><input id="n" name="n">'],
    ["aria-label", '<input aria-label="Your name" name="n">'],
    ["aria-labelledby", '<p id="a">Your</p><p id="b">name</p><input aria-labelledby="a b" name="n">'],
    [
      "a label that a hidden twin shares",
      '<input aria-label="Your name" hidden><input aria-label="Your name" name="n">',
    ],
  ])("finds a field by %s", async (_, html) => {
    const { session, save } = await form(html);
    await session.fillIn("Your name", "Sam");
    expect(await save()).toBe("n=Sam");
  });

  test("takes the value as an option or a number, and replaces what was there", async () => {
    const { session, save } = await form('<input aria-label="A" name="a" value="x"><input aria-label="B" name="b">');
    await session.fillIn("A", "first").fillIn("A", { with: "second" }).fillIn(/^b$/i, 0);
    expect(await save()).toBe("a=second&b=0");
  });

  test("reaches a field without a label by a query", async () => {
    const { session, save } = await form('<input id="q" name="q"><input name="r">');
    await session.fillIn(css("#q"), "cats").fillIn(textField("r"), "dogs");
    expect(await save()).toBe("q=cats&r=dogs");
  });

  test("wants the whole label, unless exact is false", async () => {
    const { session, save } = await form('<input aria-label="Name (in full)" name="n">');
    await fails(session.fillIn("Name", "Sam"), "ElementError", 'Did you mean "Name (in full)"?');
    await session.fillIn("Name", "Sam", { exact: false });
    expect(await save()).toBe("n=Sam");
  });

  test("tells twins apart by selector", async () => {
    const { session, save } = await form('<input aria-label="City" name="a"><input aria-label="City" name="b">');
    await fails(session.fillIn("City", "Bree"), "ElementError", "ambiguous");
    await session.fillIn("City", "Bree", { selector: "[name=b]" });
    expect(await save()).toBe("a=&b=Bree");
  });

  test.each([
    ['<input maxlength="3"', "abcdef", "abc"],
    ['<input type="email"', " sam@shire.test ", "sam@shire.test"],
    ['<input type="date"', "2024-02-29", "2024-02-29"],
    ['<input type="range" max="10"', "11", "10"],
    ['<input type="color"', "#AABBCC", "#aabbcc"],
  ])("gives %s> what it would hold of %j", async (tag, typed, held) => {
    const { session, save } = await form(`${tag} aria-label="Field" name="f">`);
    await session.fillIn("Field", typed);
    expect(await save()).toBe(`f=${held}`);
  });

  test.each([
    ["disabled", "disabled", "is disabled"],
    ["read-only", "readonly", "is read-only"],
    ["inert", "inert", "is inert"],
    ["hidden", "hidden", "is hidden"],
    ["a number", 'type="number"', 'cannot hold "abc"'],
    ["a date", 'type="date"', 'cannot hold "abc"'],
    ["a checkbox", 'type="checkbox" value=""', "use check()"],
  ])("refuses a field that is %s", async (_, attributes, words) => {
    const { session, changes } = await form(`<input aria-label="Field" name="f" ${attributes}>`);
    await fails(session.fillIn("Field", "abc"), "ElementError", words);
    await session.assertHas("input", { value: "" });
    expect(changes).toEqual([]);
  });

  test("refuses what a query found, if it is no text field", async () => {
    const { session } = await form("<p>Text</p>");
    await fails(session.fillIn(css("p"), "abc"), "ElementError", "is no field");
  });

  test('fills a hidden field with visible: "any", but never a disabled one', async () => {
    const { session, save } = await form('<input aria-label="A" name="a" hidden><input aria-label="B" disabled>');
    await fails(session.fillIn("B", "x", { visible: "any" }), "ElementError", "is disabled");
    await session.fillIn("A", "x", { visible: "any" });
    expect(await save()).toBe("a=x");
  });

  test("leaves the focus in the field", async () => {
    const { session } = await form('<input aria-label="A" id="a"><input aria-label="B" id="b" name="b">');
    await session.fillIn("B", "x").assertHas(":focus", { count: 1 }).assertHas("#b:focus");
  });

  if (has("events"))
    test("is one change event", async () => {
      const { session, changes } = await form('<input aria-label="Name" name="name">');
      await session.fillIn("Name", "Samwise");
      expect(changes).toEqual(["name"]);
    });

  if (has("server pushes"))
    test("waits for the field", async () => {
      const { session, push, changes } = await form("");
      push('<form><input aria-label="Name" name="name"></form>');
      await session.fillIn("Name", "Sam", PATIENT);
      expect(changes).toEqual(["name"]);
    });
});
