import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ open, form, has }) => {
  test("Enter submits from the field last changed", async () => {
    const { session, submissions } = await form('<input aria-label="Name" name="n">');
    await session.fillIn("Name", "Sam").press("Enter");
    expect(submissions).toEqual(["n=Sam"]);
  });

  test("Enter in a textarea is a line break", async () => {
    const { session, submissions, save } = await form('<textarea aria-label="Bio" name="b"></textarea>');
    await session.fillIn("Bio", "a").press("Enter").press("b");
    expect(submissions).toEqual([]);
    expect(await save()).toBe("b=a\nb");
  });

  test("goes to the element that selector names", async () => {
    const { session, save } = await form('<input name="n" value="Sam"><input type="checkbox" name="ok">');
    await session.press("Backspace", { selector: "[name=n]" }).press("Space", { selector: "[name=ok]" });
    expect(await save()).toBe("n=Sa&ok=on");
  });

  test("goes to the first usable autofocus field of a new page", async () => {
    const { session, save } = await form('<input hidden autofocus><input name="a" autofocus>');
    await session.press("x");
    expect(await save()).toBe("a=x");
  });

  test.for(["Enter", "Space"])("a click made with %s leaves a popover open", async (key) => {
    const { session } = await open(
      '<button popovertarget="p">Open</button><p popover id="p">Hi</p><button id="b">B</button>',
    );
    await session.clickButton("Open").press(key, { selector: "#b" }).assertHas("#p", { visible: true });
    await session.click("#b").assertHas("#p", { visible: false });
  });

  test("follows the focus that Tab has moved", async () => {
    const { session, save } = await form('<input aria-label="A" name="a"><input disabled><input name="b">');
    await session.fillIn("A", "1").press("Tab").press("2");
    expect(await save()).toBe("a=1&b=2");
  });

  test("Escape closes a modal dialog", async () => {
    const { session } = await open(
      '<button commandfor="d" command="show-modal">Open</button><dialog id="d">Hi</dialog>',
    );
    await session.clickButton("Open").assertText("Hi").press("Escape").refuteText("Hi");
  });

  test("refuses an unknown key and a missing element", async () => {
    const { session } = await open("");
    await fails(session.press("enter"), "TypeError", 'Did you mean "Enter"?');
    await fails(session.press("Enter", { selector: "input" }), "ElementError", "Nothing matches");
  });

  if (has("events"))
    test("reaches the page if no field was changed", async () => {
      const { session, events } = await open('<div phx-window-keydown="close" phx-key="Escape"></div>');
      await session.press("Enter").press("Escape");
      expect(events).toEqual(["close"]);
    });
});
