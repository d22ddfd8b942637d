import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

const NAME = '<input aria-label="Name" name="n">';

onEachDriver(({ open, form }) => {
  test("submits the form last changed, by its first submit button", async () => {
    const { session, submissions } = await open(`<form><input aria-label="Search" name="q"></form>
      <form>${NAME}<button name="do" value="save">Save</button><button name="do" value="drop">Drop</button></form>`);
    await session.fillIn("Search", "x").fillIn("Name", "Sam").submit();
    expect(submissions).toEqual(["n=Sam&do=save"]);
  });

  test("submits a lone field without a button", async () => {
    const { session, submissions } = await open(`<form>${NAME}</form>`);
    await session.fillIn("Name", "Sam").submit();
    expect(submissions).toEqual(["n=Sam"]);
  });

  test("without a button, a checkbox is submitted by Enter in the form's text field", async () => {
    const { session, submissions } = await open(`<form>${NAME}<input type="checkbox" aria-label="Ok" name="o"></form>`);
    await session.check("Ok").submit();
    expect(submissions).toEqual(["n=&o=on"]);
  });

  test("works after a textarea, a select and a checkbox", async () => {
    const { session, submissions } = await form(`<textarea aria-label="Bio" name="b"></textarea>
      <select aria-label="Size" name="s"><option>S<option>L</select><input type="checkbox" aria-label="Ok" name="o">`);
    await session.fillIn("Bio", "1\n2").submit().select("Size", "L").submit().check("Ok").submit();
    expect(submissions).toEqual(["b=1\n2&s=S", "b=1\n2&s=L", "b=1\n2&s=L&o=on"]);
  });

  test("validates, unless told not to", async () => {
    const { session, submissions } = await form(`${NAME}<input name="r" required>`);
    await fails(session.fillIn("Name", "Sam").submit(), "FormValidationError", "is required");
    await session.submit({ validate: false });
    expect(submissions).toEqual(["n=Sam&r="]);
  });

  test.each([
    ["the field is in no form", NAME],
    ["the first button is disabled", `<form>${NAME}<button disabled>Save</button><button>Other</button></form>`],
    ["two fields have no button", `<form>${NAME}<input name="other"></form>`],
  ])("fails if %s", async (_, html) => {
    const { session, submissions } = await open(html);
    await fails(session.fillIn("Name", "Sam").submit(), "ElementError", "has no effect");
    expect(submissions).toEqual([]);
  });

  test("fails if no field of this page was changed", async () => {
    const page = `<form>${NAME}</form><a href="/next">Next</a>`;
    const { session } = await open(page, { "/next": page });
    await fails(session.submit(), "ElementError", "There is no form to submit");
    await fails(session.fillIn("Name", "Sam").clickLink("Next").submit(), "ElementError", "There is no form to submit");
  });

  test("does not reach out of its scope", async () => {
    const { session } = await open(`<form>${NAME}</form><aside></aside>`);
    await fails(
      session.fillIn("Name", "Sam").within("aside", (aside) => aside.submit()),
      "ElementError",
      "outside",
    );
  });
});
