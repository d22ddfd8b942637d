import { expect, test } from "vitest";
import { fails, onEachDriver, PATIENT } from "./drivers.ts";
import { CASES, PAGE } from "./text-cases.ts";

onEachDriver(({ open, has }) => {
  test.each(CASES)("is %s for %s", async (holds, text) => {
    const { session } = await open(PAGE);
    const chain = session.assertText(text);
    await (holds ? expect(chain).resolves.toBe(session) : fails(chain, "AssertionError", "to show"));
  });

  test("exact wants all the text of the scope", async () => {
    const { session } = await open(PAGE);
    await session.within("h1", (heading) => heading.assertText("Hello, Samwise", { exact: true }));
    await fails(session.assertText("Hello, Samwise", { exact: true }), "AssertionError", "exact is set");
  });

  if (has("server pushes"))
    test("waits for the text", async () => {
      const { session, push } = await open("Loading");
      push("Done");
      await session.assertText("Done", PATIENT);
    });
});
