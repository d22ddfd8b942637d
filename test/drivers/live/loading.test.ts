import { expect, test } from "vitest";
import { openLive } from "./open.ts";

const form = (controls: string) => `<form phx-submit=save phx-change=change><input name=a value=1>${controls}</form>`;

test.for([
  ["phx-disable-with=Wait", ["track"]],
  ["phx-disable-with=Wait phx-throttle=100", ["track"]],
  ["phx-disable-with=Wait type=reset", ["track"]],
  ["phx-disable-with=Wait phx-debounce=50", ["track", "save"]],
  ["", ["track", "save"]],
] as const)("a button with phx-click and [%s] sends %j, and is usable again", async ([attributes, sent]) => {
  const { session, events } = await openLive({ html: form(`<button phx-click=track ${attributes}>Go</button>`) });
  await session.clickButton("Go").assertHas("button:enabled");
  expect(events.map(({ event }) => event)).toEqual(sent);
});

test("a checkbox that disables itself is left out of its change", async () => {
  const html = form("<input type=checkbox aria-label=Box name=b phx-click=track phx-disable-with>");
  const { session, events } = await openLive({ html });
  await session.check("Box");
  expect(events[1]).toMatchObject({ event: "change", value: "_unused_a=&a=1" });
});

test("a button that the reply disables stays so", async () => {
  const { session } = await openLive({
    rendered: { s: ["<button phx-click=go phx-disable-with=Wait", ">Go</button>"], 0: "" },
    onEvent: () => ({ 0: " disabled" }),
  });
  await session.clickButton("Go").assertHas("button:disabled");
});

test("a label's binding runs once, though its field's click comes to it too", async () => {
  const { session, events } = await openLive({ html: "<label phx-click=pick>Pick <input type=checkbox></label>" });
  await session.click("label").click("label");
  expect(events.map(({ event }) => event)).toEqual(["pick", "pick"]);
});
