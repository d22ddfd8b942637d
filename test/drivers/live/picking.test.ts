import { expect, test } from "vitest";
import { openLive } from "./open.ts";

const PETS = "<option phx-click=pet value=dog>Dog</option><option phx-click=pet value=cat>Cat</option>";

async function heard(html: string, act: (session) => PromiseLike<unknown>) {
  const { session, events } = await openLive({ html });
  await act(session);
  return events.map(({ event, value }) => `${event} ${value.value ?? value}`);
}

test("each option of a list box that is picked or unpicked gets a click, after its change", async () => {
  const html = `<form phx-change=c><select aria-label=Pets name=p multiple>${PETS}</select></form>`;
  const sent = await heard(html, (session) =>
    session.select("Pets", ["Dog", "Cat"]).select("Pets", "Cat").unselect("Pets", "Dog"),
  );
  expect(sent).toEqual(["c p=dog", "pet dog", "c p=dog&p=cat", "pet cat", "c p=cat", "pet dog"]);
});

test("a select gets a click with its new value, also for the choice that stood", async () => {
  const html = "<select aria-label=Size phx-click=size><option>S</option><option>M</option></select>";
  expect(await heard(html, (session) => session.select("Size", "M").select("Size", "M"))).toEqual(["size M", "size M"]);
});

test("an option of a drop-down gets no click, and a failure says so", async () => {
  const { session, events } = await openLive({ html: `<select aria-label=Pet>${PETS}</select>` }, { timeout: 0 });
  await expect(session.select("Pet", "Cat").assertHas("#cat")).rejects.toThrow(
    "in a drop-down Chromium gives that to the <select>",
  );
  expect(events).toEqual([]);
});

test("a select that waits for no click gets none", async () => {
  const html = "<p phx-click-away=away>Menu</p><select aria-label=Size><option>S</option><option>M</option></select>";
  expect(await heard(html, (session) => session.select("Size", "M"))).toEqual([]);
});

test("a checked radio button gets its click, and no change", async () => {
  const html = "<form phx-change=c><input type=radio aria-label=Red name=r value=red checked phx-click=pick></form>";
  expect(await heard(html, (session) => session.choose("Red"))).toEqual(["pick red"]);
});
