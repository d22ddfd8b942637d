import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

const file = { name: "a.txt", content: "Hi" };

onEachDriver(({ form }) => {
  const FIELD = '<label>Choose <input type="file" name="photo"></label>';

  test.for(["label", "input"])("a click on the %s of a file input takes files", async (selector) => {
    const { session, save } = await form(FIELD);
    await session.click(selector, { files: file });
    expect(await save()).toBe("photo=[a.txt text/plain: Hi]");
  });

  test("the chooser of a single file refuses two", async () => {
    const { session } = await form(FIELD);
    await fails(session.click("label", { files: [file, file] }), "ElementError", "takes one file, not 2");
    await fails(session.click("label", { files: 7 as never }), "TypeError", "The option files of click()");
  });

  test.skipIf(process.env.PASSERBY_BROWSER).for([
    ["clickButton", ["Save", { files: file }]],
    ["doubleClick", ["button"]],
    ["rightClick", ["button", "Save"]],
  ])("what only a script could hear of %s needs a browser, and nothing is sent", async ([step, args]: [string, []]) => {
    const { session, submissions } = await form(FIELD);
    await fails(session[step](...args), "BrowserError", "needs a browser");
    expect(submissions).toEqual([]);
  });
});
