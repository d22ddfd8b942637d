// @vitest-environment jsdom
import { expect, test } from "vitest";
import { counting, openLive } from "./open.ts";

test("a live page works where jsdom has replaced the global Event", async () => {
  const { session, messages } = await openLive(counting("<button phx-click=bump>Bump</button>"));
  await session.clickButton("Bump").assertHas("#count", "1");
  messages[0].socket.close(1011);
  await expect(session.clickButton("Bump")).rejects.toThrow("code 1011");
});
