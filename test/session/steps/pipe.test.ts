import { expect, test } from "vitest";
import { onEachDriver } from "./drivers.ts";

onEachDriver(({ form }) => {
  test("hands the session and the arguments to a helper, and waits for it", async () => {
    const { session, submissions } = await form('<input aria-label="Name" name="n">');
    await session
      .pipe((given, name, button) => given.fillIn("Name", name).clickButton(button), "Sam", "Save")
      .pipe((given) => expect([given === session, submissions]).toEqual([true, ["n=Sam"]]));
  });

  test("keeps the scope", async () => {
    const { session } = await form("<p>Inside</p>");
    await session.within("p", (p) => p.pipe((given) => given.refuteText("Save")));
  });

  test("passes on what the helper throws, untouched, and skips the rest", async () => {
    const { session, submissions } = await form("");
    const error = new TypeError("mine");
    const { stack } = error;
    await expect(session.pipe(() => Promise.reject(error)).clickButton("Save")).rejects.toBe(error);
    expect([error.stack, submissions]).toEqual([stack, []]);
  });
});
