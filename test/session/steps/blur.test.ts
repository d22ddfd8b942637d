import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ open, form, has }) => {
  test("takes the focus away, and keys then go to the page", async () => {
    const { session, save } = await form('<input aria-label="Name" name="n" autofocus>');
    await session.fillIn("Name", "Sam").assertHas(":focus").blur().refuteHas(":focus").press("x");
    expect(await save()).toBe("n=Sam");
  });

  test("Tab goes on from where the focus was", async () => {
    const { session } = await open('<input id="a"><input id="b"><input id="c">');
    await session.click("#b").blur().press("Tab").assertHas("#c:focus");
  });

  test("does nothing when nothing has the focus", async () => {
    const { session, events } = await open('<input phx-blur="left">');
    await session.blur().refuteHas(":focus");
    expect(events).toEqual([]);
  });

  test("takes no field", async () => {
    const { session } = await open('<input aria-label="Name">');
    await fails(session.blur("Name"), "TypeError", "blur()");
  });

  test.runIf(has("events"))("sends phx-blur and what waited for it, and no click-away", async () => {
    const { session, events, changes } = await form(
      '<p phx-click-away="away">Menu</p><input aria-label="Name" name="n" phx-blur="left" phx-debounce="blur">',
    );
    await session.fillIn("Name", "Sam");
    expect([events, changes]).toEqual([[], []]);
    await session.blur();
    expect([events, changes]).toEqual([["left"], ["n"]]);
  });
});
