import { describe, expect, test } from "vitest";
import { packageFile } from "../helpers/in-browser.ts";
import { fails } from "../session/steps/drivers.ts";
import { AT_ONCE, open } from "./open.ts";

const FIELDS = `<form><label>Name <input name=n></label><label>Day <input type=date name=d></label>
  <label>Size <select name=s><option>S<option>L</select></label><label>File <input type=file></label>
  <label><input type=checkbox> Gift</label><a href=/next>Next</a></form>`;
const STEPS = [
  (session, options) => session.fillIn("Name", "Sam", options),
  (session, options) => session.fillIn("Day", "2026-01-02", options),
  (session, options) => session.select("Size", "L", options),
  (session, options) => session.upload("File", { name: "a.txt", content: "a" }, options),
  (session, options) => session.check("Gift", options),
  (session, options) => session.clickLink("Next", options),
];

describe("what a person cannot reach", () => {
  test.for([
    [`<div style="position: absolute; left: -5000px">${FIELDS}</div>`, "is off the screen"],
    [`${FIELDS}<div id=veil style="position: fixed; inset: 0"></div>`, 'is covered by <div id="veil">'],
  ])("is refused, unless visible is any: %#", async ([html, words]) => {
    const session = await open(
      `${html}<script>addEventListener("input", () => (document.title = "Changed"))</script>`,
      { "/next": "Next" },
    );
    for (const step of STEPS) await fails(step(session, AT_ONCE), "ElementError", words);
    await fails(session.updateForm("form", { n: "Sam" }, AT_ONCE), "ElementError", words);
    expect(session.title).toBe("");
    const forced = { visible: "any", timeout: 0 };
    for (const step of STEPS.slice(0, -1)) await step(session, forced);
    await session.assertHas("[name=n]", { value: "Sam" }).assertHas("select", { selected: "L" }).assertHas(":checked");
    await session.clickLink("Next", forced).assertPath("/next");
  });

  test("includes a field from which a script takes the focus", async () => {
    const session = await open('<input aria-label=Day onfocus="other.focus()"><input id=other>');
    await fails(session.fillIn("Day", "1", AT_ONCE), "ElementError", 'a script moves it to <input id="other">');
    await fails(
      session.press("1", { selector: "[aria-label]", timeout: 0 }),
      "ElementError",
      "does not keep the focus",
    );
    await session.assertHas("input", { value: "", count: 2 });
  });
});

test("styled fields are reached by their labels or by Tab", async () => {
  await open(`<style>.sr { position: absolute; width: 1px; height: 1px; clip-path: inset(50%) } .skip:not(:focus) { position: absolute; top: -9em }</style>
    <a class=skip href=#end>Skip</a><input class=sr type=checkbox id=c><label for=c>Gift</label>
    <label>Photo <input type=file hidden></label><p><input type=file aria-label=Scan style="position: absolute; left: -99em">Choose</p>
    <p style="position: relative"><input aria-label=Code><span style="position: absolute; inset: 0">_ _ _</span></p><p id=end>`)
    .check("Gift", AT_ONCE)
    .upload("Photo", { name: "a.png", content: "" }, AT_ONCE)
    .upload("Scan", { name: "b.png", content: "" }, AT_ONCE)
    .fillIn("Code", "123", AT_ONCE)
    .clickLink("Skip", AT_ONCE)
    .assertPath("/#end");
});

test("opacity and clipping hide nothing", async () => {
  await open('<p style="opacity: 0">Faded</p><p style="height: 0; overflow: hidden">Clipped</p>').assertText(
    "Faded Clipped",
  );
});

describe("check", () => {
  test.for(['onclick="return false"', 'onchange="this.checked = false"'])(
    "fails if %s keeps the box as it was",
    async (handler) => {
      const session = await open(
        `<label><input type=checkbox ${handler}> Gift</label><label><input type=radio ${handler}> Post</label>`,
      );
      await fails(session.check("Gift", AT_ONCE), "ElementError", "did not change");
      await fails(session.choose("Post", AT_ONCE), "ElementError", "did not change");
    },
  );

  test("passes if a script sets the box later, or resets it after a while", async () => {
    await open(`<label><input type=checkbox onclick="setTimeout(() => (this.checked = true), 200); return false"> Late</label>
      <label><input type=checkbox onchange="fetch('/').then(() => (this.checked = false))"> Reset</label>`)
      .check("Late")
      .check("Reset", AT_ONCE);
  });
});

test("keys follow a focus that a script has moved, and otherwise go to the field last changed", async () => {
  await open('<input aria-label=A><input id=b><button>Idle</button><button onclick="b.focus()">Move</button>')
    .fillIn("A", "a")
    .clickButton("Idle")
    .press("1")
    .clickButton("Move")
    .press("2")
    .assertHas("[aria-label]", { value: "a1" })
    .assertHas("#b", { value: "2" });
});

test("an editable body of a frame takes the text while another field has the focus", async () => {
  await open("<input aria-label=Title><iframe src=/editor></iframe>", {
    "/editor": "<body contenteditable aria-label=Text>Old",
  })
    .fillIn("Title", "Rope")
    .within("iframe", (frame) => frame.fillIn("Text", "New").press("!").assertText("New!", { exact: true }))
    .assertHas("input", { value: "Rope" });
});

test("a label around a form-associated editor names it", async () => {
  await open(`<label>Notes <x-editor contenteditable style="display: block">Old</x-editor></label>
    <script>setTimeout(() => customElements.define("x-editor", class extends HTMLElement { static formAssociated = true }), 100)</script>`)
    .fillIn("Notes", "New")
    .assertHas("x-editor", "New", { exact: true });
});

describe.for(["animation: 0", "animation: 300", "animation: 150, forceFallback: true"])(
  "SortableJS with %s",
  (options) => {
    test("takes an item down, up and across", async () => {
      const list = (id: string, names: string) =>
        `<ul id=${id}>${[...names].map((name) => `<li id=${name} style="padding: 10px">${name}`).join("")}</ul>`;
      await open(
        `<script src=/sortable.js></script>${list("one", "ABCD")}${list("two", "XY")}
      <script>for (const each of [one, two]) new Sortable(each, { group: "all", ${options} })</script>`,
        { "/sortable.js": packageFile("sortablejs/Sortable.min.js") },
      )
        .drag("#A", "#C")
        .assertHas("#one", "B C A D", AT_ONCE)
        .drag("#D", "#B")
        .assertHas("#one", "D B C A", AT_ONCE)
        .drag("#B", "#X")
        .assertHas("#two", "B", AT_ONCE);
    });
  },
);

test("fields, ids and images may have the name of any member of a form or the document", async () => {
  const session = await open("");
  let names: string[];
  await session.evaluate(
    `[...new Set([HTMLFormElement, HTMLElement, Element, Node, EventTarget, Document].flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype)))]`,
    (found: string[]) =>
      (names = [...found, "labels", "form", "Turbo", "liveSocket"].filter((name) => !name.startsWith("on"))),
  );
  const html = `<p>${names.map((name) => `<img name=${name} hidden>`).join("")}
    <form action=/sent target=_blank tabindex=0>${names.map((name) => `<input type=hidden id=${name}>`).join("")}
    <label>Name <input name=n required></label><button>Go</button></form>`;
  const routes = { "/sent": "<p>Sent" };
  await open(html, routes)
    .click("form")
    .fillIn("Name", "Sam")
    .press("é")
    .blur()
    .clickButton("Go")
    .assertPath("/sent?n=Samé");
  await open(html, routes)
    .submitForm("form", {}, { hidden: { h: 1 }, validate: false })
    .assertPath("/sent?n=&h=1");
});
