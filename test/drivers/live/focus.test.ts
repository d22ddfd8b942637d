import { expect, test } from "vitest";
import { js, openLive } from "./open.ts";

const WRAP = `<button id=before>Before</button><div id=wrap phx-hook="Phoenix.FocusWrap">
  <div tabindex=0 aria-hidden=true></div><button id=a>A</button><p><button id=b>B</button></p><div tabindex=0 aria-hidden=true></div>
  </div><button id=after>After</button>`;

test("Tab goes round in a focus wrap, both ways", async () => {
  const { session } = await openLive({ html: WRAP });
  await session.assertHas("#a:focus").press("Tab").press("Tab").assertHas("#a:focus");
  await session.press("Shift+Tab").assertHas("#b:focus");
});

test("Tab enters a focus wrap at its nearer end", async () => {
  const { session } = await openLive({ html: WRAP });
  await session.click("#before").press("Tab").assertHas("#a:focus");
  await session.click("#after").press("Shift+Tab").assertHas("#b:focus");
});

test.for(["hidden", "disabled", "inert"])(
  "the focus leaves a field that a patch makes %s, with a blur",
  async (how) => {
    const { session, events } = await openLive({
      rendered: { s: ["<input id=a phx-keydown=off phx-blur=left", "><input id=b>"], 0: "" },
      onEvent: () => ({ 0: ` ${how}` }),
    });
    await session.press("x", { selector: "#a" }).refuteHas(":focus");
    expect(events.map(({ event }) => event)).toEqual(["off", "left"]);
    await session.press("Tab").assertHas("#b:focus");
  },
);

test("the focus leaves a button that hides itself", async () => {
  const { session } = await openLive({ html: `<button phx-click=${js(["hide", {}])}>Hide</button>` });
  await session.clickButton("Hide").refuteHas(":focus");
});

test("after Enter has submitted a form, the key goes up on the page", async () => {
  const { session, events } = await openLive({
    html: "<div phx-window-keyup=page><form phx-submit=save><input aria-label=Q name=q phx-keyup=up></form></div>",
  });
  await session.fillIn("Q", "x").press("Enter").assertHas("input:focus");
  expect(events.map(({ event }) => event)).toEqual(["save", "page"]);
});
