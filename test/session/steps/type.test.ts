import { expect, test } from "vitest";
import { failureOf } from "../../helpers/faults.ts";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ form, open }) => {
  test.for([
    ["<input name=a aria-label=A value=Sam>", "wise é😀", "a=Samwise é😀"],
    ["<input name=a aria-label=A maxlength=3>", "abcdef", "a=abc"],
    ["<input name=a aria-label=A type=number step=any>", "-1.05", "a=-1.05"],
    ["<input name=a aria-label=A type=number value=4>", 2, "a=42"],
    ["<input name=a aria-label=A type=email value=sam>", "@example.test", "a=sam@example.test"],
    ["<textarea name=a aria-label=A>One</textarea>", "\nTwo", "a=One\nTwo"],
    ["<input name=a aria-label=A><input name=b>", "1\t2", "a=1&b=2"],
  ])("%s takes %j after what it holds", async ([markup, text, sent]: string[]) => {
    const { session, save } = await form(markup);
    await session.type("A", text);
    expect(await save()).toBe(sent);
  });

  test("it adds to a text that is selected, and a line break submits", async () => {
    const { session, submissions } = await form("<input name=a aria-label=A>");
    await session.fillIn("A", "Sam").press("Control+a").type("A", "wise\n");
    expect(submissions).toEqual(["a=Samwise"]);
  });

  test("a space inside an email address stays, and makes it invalid", async () => {
    const { session } = await form("<input name=a aria-label=A type=email>");
    await session.type("A", "s am@example.test").assertHas("input", { value: "s am@example.test" });
  });

  test("it refuses what fillIn refuses, and masks a password", async () => {
    const { session } = await open(
      "<input aria-label=A readonly><input aria-label=N type=number><input aria-label=P type=password>",
    );
    await fails(session.type("A", "x"), "ElementError", "is read-only");
    await fails(session.type("N", "1e"), "ElementError", "cannot hold");
    await fails(session.type("N", undefined), "TypeError", "The text to type");
    expect((await failureOf(session.type("P", "mel1on").assertText("Absent"))).message).toContain('type("P", "***")');
  });
});
