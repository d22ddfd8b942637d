import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ open, form }) => {
  test("sets the values and submits without a submitter", async () => {
    const { session, submissions } = await form('<input name="user[name]"><button name="do" value="it">Go</button>');
    await session.submitForm("#form", { user: { name: "Sam" } }, { hidden: { token: "t" } });
    expect(submissions).toEqual(["user[name]=Sam&token=t"]);
  });

  test("submits a form as it is, also one that Enter would not", async () => {
    const { session, submissions } = await open('<form><input name="a" value="1"><input name="b" value="2"></form>');
    await session.submitForm("form");
    expect(submissions).toEqual(["a=1&b=2"]);
  });

  test("validates, unless told not to", async () => {
    const { session, submissions } = await form('<input name="n" required>');
    await fails(session.submitForm("form"), "FormValidationError", "is required");
    await session.submitForm("form", {}, { validate: false });
    expect(submissions).toEqual(["n="]);
  });

  test.each([
    ["a name is unknown", "<form></form>", 'has no field named "n"'],
    ["two forms match", '<form><input name="n"></form><form></form>', "ambiguous"],
    ["the form is hidden", '<form hidden><input name="n"></form>', "is hidden"],
  ])("sends nothing if %s", async (_, html, words) => {
    const { session, submissions } = await open(html);
    await fails(session.submitForm("form", { n: "x" }), "ElementError", words);
    expect(submissions).toEqual([]);
  });
});
