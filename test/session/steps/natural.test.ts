import { css, link, textField } from "passerby/query";
import { describe, expect, test } from "vitest";
import { IN_BROWSER } from "../../helpers/in-browser.ts";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ has, open, form }) => {
  describe("a label", () => {
    test.for([
      "Email *",
      "Email:",
      "Email*:",
      "Email (required)",
      "Email (Optional):",
      "Email<abbr title=required>*</abbr>",
    ])("such as %s is found without its marks", async (label) => {
      const { session, save } = await form(
        `<label>${label} <input name=a></label><label>Email again * <input name=b></label>`,
      );
      await session.fillIn("Email", "1").fillIn(textField("Email again").exact(), "2");
      expect(await save()).toBe("a=1&b=2");
    });

    test("is found without the hint and the error that describe its field", async () => {
      const { session, save } = await form(`<label>Race: <small id=h>Pick one.</small> <b id=e>Too short</b>
        <select name=r aria-describedby="h e"><option>Elf<option>Dwarf</select></label>`);
      await session.select("Race", "Dwarf");
      expect(await save()).toBe("r=Dwarf");
    });

    test("that is whole wins, even on a disabled field, and two loose ones are ambiguous", async () => {
      const { session } = await form(`<label>Name * <input></label><label>Name <input disabled></label>
        <label>Town * <input></label><label>Town: <input></label><label>Age <b>in years</b> <input></label>`);
      await fails(session.fillIn("Name", "x"), "ElementError", "is disabled");
      await fails(session.fillIn("Town", "x"), "ElementError", "is ambiguous");
      await fails(session.fillIn("Age", "x"), "ElementError", "No field is labelled");
    });

    test("that is whole on a hidden field gives way to a loose one that can be seen", async () => {
      const { session, save } = await form(`<dialog><label>Town <input name=a></label></dialog>
        <label>Town (required) <input name=b></label><label hidden>Land * <input></label>`);
      await fails(session.fillIn("Land", "x"), "ElementError", "is hidden");
      await session.fillIn("Town", "Bree");
      expect(await save()).toBe("a=&b=Bree");
    });

    test("is a placeholder or a title, as the last resort of a field that has none", async () => {
      const { session, save } = await form(`<input name=a placeholder=Town><label>Town: <input name=b></label>
        <input name=c placeholder="Search…"><textarea name=d title=Notes></textarea><input name=e aria-label=Zip placeholder=Code>`);
      await session.fillIn("Town", "1").fillIn("Search…", "2").fillIn("Notes", "3");
      await fails(session.fillIn("Code", "4"), "ElementError", "as its placeholder");
      expect(await save()).toBe("a=&b=1&c=2&d=3&e=");
    });
  });

  describe("twins", () => {
    const pages = { "/docs": () => {}, "/other": "Other" };

    test("that lead to one place are one link, though they are counted as two", async () => {
      const { session } = await open(
        '<a href="/other" class=a>Docs</a><p><a href="/other" target=_self>Docs</a>',
        pages,
      );
      await session.assertHas(link("Docs").count(2)).clickLink("Docs").assertPath("/other");
    });

    test.for([
      "<a href=/docs?a>Docs</a>",
      "<a href=/docs data-method=delete>Docs</a>",
      "<a href=/docs rel=noreferrer>Docs</a>",
      "<a href=/docs download>Docs</a>",
      "<p phx-click=track><a href=/docs>Docs</a></p>",
    ])("are two if one is %s", async (twin) => {
      await fails(
        (await open(`<a href=/docs>Docs</a>${twin}`, pages)).session.clickLink("Docs"),
        "ElementError",
        "is ambiguous",
      );
    });

    test("are two if they lead nowhere", async () => {
      await fails(
        (await open('<a href="#">Edit</a><a href="#">Edit</a>')).session.clickLink("Edit"),
        "ElementError",
        "is ambiguous",
      );
    });

    test("give way if they have no size", async () => {
      const { session, submissions } = await open(
        '<form><button name=a value=1 style="width: 0; height: 0px">Send</button><button name=a value=2>Send</button></form>',
      );
      await session.clickButton("Send");
      expect(submissions).toEqual(["a=2"]);
    });
  });

  test("a click inside a disabled control is refused, but a disabled fieldset leaves its links alone", async () => {
    const { session } = await open(
      "<fieldset disabled><button data-method=delete data-to=/x><b><i>Delete</i></b></button><a href=/other>Help</a></fieldset>",
      { "/other": "Other" },
    );
    await fails(session.click("i"), "ElementError", "is disabled, because <button> around it is");
    await session.clickLink("Help").assertPath("/other");
  });

  test.skipIf(IN_BROWSER).for(["#", "#!", "#nothing"])("a link to %s with an onclick needs a script", async (href) => {
    const { session } = await open(`<a href="${href}" onclick="send(); return false"><b>Apply</b></a>`);
    await fails(session.clickLink("Apply"), "ElementError", "only a script makes it work");
    await fails(session.click("b"), "ElementError", "only a script makes it work");
    expect(session.url).toBe("http://localhost/");
  });

  test.runIf(!IN_BROWSER && has("local fragments"))(
    "a bare # link can be clicked, and a later failure on that page tells of it",
    async () => {
      const { session } = await open('<a href="#">Menu</a><a href="#end" onclick="track()">End</a><p id=end>');
      await session.clickLink("End").clickLink("Menu");
      await fails(
        session.assertText("Opened"),
        "AssertionError",
        'The link "Menu" has href="#": the click on it may have needed a script',
      );
      await expect(session.visit("/").assertText("Opened")).rejects.not.toThrow('href="#"');
    },
  );

  describe("an option that can never apply", () => {
    const PAGE = "<h1 class=title>x</h1><input id=name value=x><img alt=x><ul><li value=2></ul>";

    test.for([
      ["h1", { value: "x" }],
      [".title", { value: "x" }],
      ["h2", { value: "x" }],
      ["#name", { checked: false }],
      ["#name", { selected: "x" }],
      ["#name", { text: "x" }],
      ["img", { text: "x" }],
      ["h1", { label: "x" }],
      [css("h1").selected(true), {}],
    ] as const)("is refused for %s with %j", async ([selector, options]) => {
      const { session } = await open(PAGE);
      await fails(session.refuteHas(selector, options), "TypeError", "can never match");
      await fails(session.assertHas(selector, { ...options, count: 0 }), "TypeError", "can never match");
    });

    test.for([
      ["input", { checked: true }],
      ["h1, input", { value: "y" }],
      [".gone", { value: "x" }],
      ["li", { value: "3" }],
    ] as const)("is not seen in %s with %j", async ([selector, options]) => {
      await (await open(PAGE)).session.refuteHas(selector, options);
    });
  });

  test("the option hidden gives a select the value that a widget would add", async () => {
    const { session, submissions } = await form("<select name=tags[] multiple hidden><option value=a>A</select>");
    await session.submitForm("#form", {}, { hidden: { tags: ["A", "new"] } });
    expect(submissions).toEqual(["tags[]=a&tags[]=new"]);
  });

  test("press refuses a modifier that there is not, and a shortcut that needs a clipboard", async () => {
    const { session, save } = await form("<input aria-label=Name name=n>");
    await fails(session.press("Ctrl+a"), "TypeError", '"Ctrl" is no modifier key');
    await session.fillIn("Name", "x");
    if (!IN_BROWSER) await fails(session.press("Control+v"), "ElementError", "needs a clipboard");
    await session.press("Shift+a").press("+").press("Shift++");
    expect(await save()).toBe("n=xA++");
  });
});
