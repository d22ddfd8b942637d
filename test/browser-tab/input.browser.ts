import { describe, expect, onTestFinished, test, vi } from "vitest";
import { fails } from "../session/steps/drivers.ts";
import { AT_ONCE, browse, routesApp } from "./open.ts";

describe.for([{}, { when: "needed" as const }])("with the browser option %j", (given) => {
  function open(html: string, context = {}) {
    vi.stubEnv("PASSERBY_BROWSER", "");
    onTestFinished(() => void vi.unstubAllEnvs());
    const language = ({ headers }, response) =>
      response.setHeader("content-type", "text/html").end(headers["accept-language"]);
    const session = browse(routesApp({ "/": html, "/language": language }), { browser: { ...given, context } });
    return session.visit("/");
  }
  const LOG =
    "<output></output><script>const log = (text) => document.querySelector('output').append(text + ' ')</script>";

  test("keys go wherever a script moves the focus", async () => {
    const box = (label) =>
      `<input aria-label=${label} maxlength=1 onkeydown="log(event.key)" oninput="setTimeout(() => this.nextSibling.focus())">`;
    await open(`${["A", "B", "C"].map(box).join("")}${LOG}`)
      .type("A", "4x7")
      .assertHas("input", { label: "C", value: "7", ...AT_ONCE })
      .assertHas("output", "4 x 7", AT_ONCE);
  });

  test("type adds to a contenteditable element", async () => {
    await open("<div contenteditable role=textbox aria-label=Note>Sam</div>")
      .type("Note", "wise")
      .assertText("Samwise", AT_ONCE);
  });

  test("a double click and a right click raise a person's events", async () => {
    const handlers = ["click", "dblclick", "contextmenu"].map(
      (type) => `on${type}="log(event.type + event.button); return false"`,
    );
    await open(`<p ${handlers.join(" ")}>Row</p><p hidden ${handlers.join(" ")}>Gone</p>${LOG}`)
      .doubleClick("p", "Row")
      .rightClick("p", { text: "Row" })
      .doubleClick("p[hidden]", { visible: "any" })
      .assertHas("output", "click0 click0 dblclick0 contextmenu2 dblclick0", { exact: true, ...AT_ONCE });
  });

  test("files answer a chooser that a script opens, and a click that opens none fails", async () => {
    const script = `Object.assign(document.createElement('input'), { type: 'file', multiple: true, async onchange() { for (const file of this.files) log(file.name + await file.text()) } }).click()`;
    const files = ["a", "b"].map((name) => ({ name: `${name}.txt`, content: "!" }));
    const session = await open(`<button onclick="${script}">Pick</button><button>Idle</button>${LOG}`)
      .clickButton("Pick", { files })
      .assertHas("output", "a.txt! b.txt!");
    await fails(session.clickButton("Idle", { files, timeout: 0 }), "ElementError", "opened no file chooser");
  });

  test("the context's options hold, before a browser takes over too", async () => {
    const context = {
      locale: "de-DE",
      timezoneId: "Asia/Tokyo",
      colorScheme: "dark",
      permissions: ["geolocation"],
      geolocation: { latitude: 52, longitude: 13 },
    };
    const page = `<style>@media (prefers-color-scheme: dark) { b { display: none } }</style><b>Light</b><a href=/language>Next</a>`;
    const session = await open(page, context)
      .refuteText("Light")
      .clickLink("Next")
      .assertText("de-DE", { exact: true });
    expect(session.inBrowser).toBe(!("when" in given));
    await session.evaluate(
      "new Promise((done) => navigator.geolocation.getCurrentPosition(({ coords }) => done([navigator.language, new Date(0).getHours(), coords.latitude])))",
      (result) => expect(result).toEqual(["de-DE", 9, 52]),
    );
  });

  test("a context that is not simulated is in a browser from the start", async () => {
    expect((await open("Hi", { hasTouch: true })).inBrowser).toBe(true);
  });
});
