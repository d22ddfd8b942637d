import { expect, test } from "vitest";
import type { Message } from "../../helpers/live-server.ts";
import { openLive } from "./open.ts";

const rendered = { s: ['<button phx-click="go">Go</button>', ""], 0: "" };

/** A view whose mailbox holds these diffs after an event: each is sent before its answer to the next message. */
function withMailbox(diffs: object[]) {
  let mailbox: object[] = [];
  return ({ event, push }: Message) => {
    const diff = mailbox.shift();
    if (diff) push("diff", diff);
    if (event === "event") mailbox = [...diffs];
  };
}

test("a step ends after what the view sent itself, so that a refutation cannot win a race", async () => {
  const { session } = await openLive({
    rendered,
    onMessage: withMailbox([{ 0: "<p>First</p>" }, { 0: "<p id=late></p>" }]),
  });
  await session.clickButton("Go");
  expect(session.html).toContain('id="late"');
});

test("a refutation sees a broadcast that is already in the view's mailbox", async () => {
  let broadcast = false;
  const { session } = await openLive({
    rendered,
    onMessage: ({ push }) => void (broadcast && push("diff", { 0: "<p id=news></p>" })),
  });
  broadcast = true;
  await expect(session.refuteHas("#news", { timeout: 0 })).rejects.toThrow("but found 1");
});

test("a view that never stops sending does not hold up a step", async () => {
  let ticks = 0;
  const { session, events } = await openLive({
    rendered,
    onMessage: ({ event, push }) => void (event !== "phx_join" && push("diff", { 0: String(++ticks) })),
  });
  await session.clickButton("Go");
  expect(events).toHaveLength(1);
});

test("a view that is busy after its reply is left to it", async () => {
  const { session, messages } = await openLive({ rendered, onMessage: ({ event }) => event === "cids_will_destroy" });
  await session.clickButton("Go").clickButton("Go");
  expect(messages.map(({ event }) => event)).toEqual(["phx_join", "cids_will_destroy", "event", "event"]);
});

test("assertions and actions wake on a push", async () => {
  const { session, push, events } = await openLive({ rendered }, { timeout: 20_000 });
  const waiting = session.assertHas("#ready");
  setImmediate(() => push("diff", { 0: "<p id=ready></p><button phx-click=next disabled>Next</button>" }));
  await waiting;
  const clicking = session.clickButton("Next");
  setImmediate(() => push("diff", { 0: "<button phx-click=next>Next</button>" }));
  await clicking;
  expect(events.map(({ event }) => event)).toEqual(["next"]);
});

test("waiting sends nothing", async () => {
  const { session, messages } = await openLive({ rendered });
  const before = messages.length;
  await expect(session.assertHas("#never", { timeout: 50 })).rejects.toThrow("nothing matches");
  expect(messages).toHaveLength(before);
});
