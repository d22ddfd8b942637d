import { expect, test } from "vitest";
import { fails, onEachDriver, PATIENT } from "./drivers.ts";
import { CASES, PAGE } from "./text-cases.ts";

onEachDriver(({ open, has }) => {
  test.each(CASES)("is not %s for %s", async (holds, text) => {
    const { session } = await open(PAGE);
    const chain = session.refuteText(text);
    await (holds ? fails(chain, "AssertionError", "not to show") : expect(chain).resolves.toBe(session));
  });

  test("looks only at its scope, and with exact at all of it", async () => {
    const { session } = await open(PAGE);
    await session.within("h1", (heading) => heading.refuteText("rings").refuteText("Hello", { exact: true }));
  });

  if (has("server pushes"))
    test("waits for the text to go", async () => {
      const { session, push } = await open("Loading");
      push("Done");
      await session.refuteText("Loading", PATIENT);
    });
});
