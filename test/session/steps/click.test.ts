import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ open, form, has }) => {
  test("opens and closes a details by its summary", async () => {
    const { session } = await open("<details><summary>More</summary>Secret</details>");
    await session.click("summary").assertText("Secret").click("summary").refuteText("Secret");
  });

  test("reaches the link around the element", async () => {
    const { session } = await open('<a href="/a"><b>One</b></a><a href="/b"><b>Two</b></a>', { "/a": "A", "/b": "B" });
    await session.click("b", "Two").assertPath("/b").goBack().click("b", { text: "One" }).assertPath("/a");
  });

  test("passes a click on a label to its field, once", async () => {
    const { session, save } = await form('<label><input type="checkbox" name="ok"> Agree</label>');
    await session.click("label");
    expect(await save()).toBe("ok=on");
  });

  test("is no error on an element that does nothing", async () => {
    const { session } = await open('<p>Text</p><button type="button">Menu</button>');
    await session.click("p").click("button").assertHas("button:focus");
  });

  test.each([
    ["missing", "", "Nothing matches"],
    ["there twice", '<p class="x"></p><p class="x"></p>', "ambiguous"],
    ["hidden", '<p class="x" hidden></p>', "is hidden"],
    ["disabled", '<button class="x" disabled></button>', "is disabled"],
  ])("refuses an element that is %s", async (_, html, words) => {
    const { session } = await open(html);
    await fails(session.click(".x"), "ElementError", words);
  });

  test("refuses an element with other text", async () => {
    const { session } = await open("<p>One more</p>");
    await fails(session.click("p", "Two"), "ElementError", 'with text "Two"');
    await fails(session.click("p", "One", { exact: true }), "ElementError", 'with exact text "One"');
  });

  if (has("events"))
    test("sends the event of the closest binding", async () => {
      const { session, events } = await open('<div phx-click="outer"><p phx-click="inner"><b>Row</b></p></div>');
      await session.click("b");
      expect(events).toEqual(["inner"]);
    });
});
