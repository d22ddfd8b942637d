import { expect, test } from "vitest";
import { IN_BROWSER } from "../../helpers/in-browser.ts";
import { fails, onEachDriver, PATIENT } from "./drivers.ts";

const ONLY_A_SCRIPT_COULD_USE = [
  ["in noscript", "<noscript><button>Publish</button></noscript>", "No button"],
  ["of type button", '<button type="button">Publish</button>', "may need JavaScript"],
  ["of a form that is not there", '<button form="gone">Publish</button>', "names no form"],
];

onEachDriver(({ open, form, has }) => {
  test.each([
    ["a part of its text", '<button name="do" value="it">Publish now</button>', "do=it"],
    ["its value", '<input type="submit" name="do" value="Publish">', "do=Publish"],
    ["aria-label", '<button name="do" value="it" aria-label="Publish">↑</button>', "do=it"],
    ["the lone exact match", '<button>Publish all</button><button name="do" value="it">Publish</button>', "do=it"],
    ["the enabled twin", '<button disabled>Publish</button><button name="do" value="it">Publish</button>', "do=it"],
  ])("finds a button by %s, and sends it as the submitter", async (_, html, sent) => {
    const { session, submissions } = await form(html);
    await session.clickButton("Publish");
    expect(submissions).toEqual([sent]);
  });

  test.each([
    ["missing", "", 'No button is called "Publish"'],
    ["there twice", "<button>Publish a</button><button>Publish b</button>", "ambiguous"],
    ["disabled", "<button disabled>Publish</button>", "is disabled"],
    ["disabled, beside a longer name", "<button disabled>Publish</button><button>Publish all</button>", "is disabled"],
    ["in a disabled fieldset", "<fieldset disabled><button>Publish</button></fieldset>", "is disabled"],
    ["in a closed dialog", "<dialog><button>Publish</button></dialog>", "is closed"],
    ["in a closed details", "<details><summary>More</summary><button>Publish</button></details>", "is closed"],
    ["in a template", "<template><button>Publish</button></template>", "No button"],
    ...(IN_BROWSER ? [] : ONLY_A_SCRIPT_COULD_USE),
  ])("refuses a button that is %s", async (_, html, words) => {
    const { session, submissions } = await form(html);
    await fails(session.clickButton("Publish"), "ElementError", words);
    expect(submissions).toEqual([]);
  });

  test("submits the form that its form attribute names", async () => {
    const { session, submissions } = await open(
      '<form id="a"><input name="in" value="a"></form><form><input name="in" value="b"><button form="a">Go</button></form>',
    );
    await session.clickButton("Go");
    expect(submissions).toEqual(["in=a"]);
  });

  test("sends nothing that validation blocks, and names each field and rule", async () => {
    const { save, submissions } = await form('<input name="name" required><input name="mail" type="email" value="x">');
    await expect(save()).rejects.toMatchObject({
      name: "FormValidationError",
      fields: [
        { name: "name", rule: "valueMissing" },
        { name: "mail", rule: "typeMismatch" },
      ],
    });
    expect(submissions).toEqual([]);
  });

  test.each([
    ["novalidate", "novalidate", "", {}, {}],
    ["formnovalidate", "", "formnovalidate", {}, {}],
    ["the step's validate: false", "", "", { validate: false }, {}],
    ["the session's validate: false", "", "", {}, { validate: false }],
  ])("lets an invalid form through with %s", async (_, onForm, onButton, stepOptions, sessionOptions) => {
    const html = `<form ${onForm}><input name="name" required><button ${onButton}>Save</button></form>`;
    const { session, submissions } = await open(html, {}, sessionOptions);
    await session.clickButton("Save", stepOptions);
    expect(submissions).toEqual(["name="]);
  });

  test("accepts data-confirm, unless confirm is false", async () => {
    const { session, submissions } = await form('<button data-confirm="Sure?">Delete</button>');
    await session.clickButton("Delete", { confirm: false });
    expect(submissions).toEqual([]);
    await session.clickButton("Delete");
    expect(submissions).toEqual([""]);
  });

  test("resets the form", async () => {
    const { session, save } = await form('<input aria-label="Name" name="n" value="Sam"><input type="reset">');
    await session.fillIn("Name", "Frodo").clickButton("Reset");
    expect(await save()).toBe("n=Sam");
  });

  test("opens a modal dialog, which makes the rest inert until its form closes it", async () => {
    const { session } = await open(`<button commandfor="d" command="show-modal">Open</button>
      <dialog id="d"><form method="dialog"><button>Done</button></form></dialog>`);
    await fails(session.clickButton("Open").clickButton("Open"), "ElementError", "is inert");
    await session.clickButton("Done").refuteText("Done");
  });

  test("toggles a popover", async () => {
    const { session } = await open('<button popovertarget="p">Help</button><p id="p" popover>Ask Sam</p>');
    await session.refuteText("Ask Sam").clickButton("Help").assertText("Ask Sam");
    await session.clickButton("Help").refuteText("Ask Sam");
  });

  if (has("server pushes"))
    test("waits for the button to be enabled", async () => {
      const { session, push, events } = await open('<button phx-click="go" disabled>Go</button>');
      push('<button phx-click="go">Go</button>');
      await session.clickButton("Go", PATIENT);
      expect(events).toEqual(["go"]);
    });
});
