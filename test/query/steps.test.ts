import { visit } from "passerby";
import { formFields } from "passerby/html";
import {
  button,
  checkbox,
  css,
  fileField,
  link,
  option,
  radioButton,
  role,
  select,
  text,
  textField,
  xpath,
} from "passerby/query";
import { describe, expect, test } from "vitest";
import { liveServer } from "../helpers/live-server.ts";
import { pageApp } from "../helpers/serve.ts";
import { complaint } from "./support.ts";

const FORM = `<form id=f action=/done><input name=q><input name=gone value=x><select name=race><option>Elf<option>Orc</select>
  <select name=tags multiple><option selected>a<option selected>b</select><input type=checkbox name=on>
  <input type=checkbox name=off checked><input type=radio name=r id=r1 value=1><input name=other>
  <button>Save</button><button name=as value=draft>Save draft</button></form><a href=/next title=Onward>x</a>`;

describe.each([
  ["a static page", (html) => visit(pageApp(html), "/")],
  ["a live page", (html) => visit(liveServer({ html, http: pageApp("") }).server, "/", { timeout: 0 })],
])("on %s", (_, open) => {
  test("every step that finds an element takes a query", async () => {
    const session = await open(FORM)
      .fillIn(textField("q"), "cats")
      .clear(xpath("//*[@name='gone']"))
      .select(select("race"), option("Orc"))
      .unselect(role("listbox"), option("a"))
      .check(checkbox("on"))
      .uncheck(checkbox("off"))
      .choose(radioButton("r1"))
      .updateForm(css("#f"), { other: "x" })
      .within(css("form").has(button("Save")), (form) =>
        form.assertHas(option("Orc").selected(true)).refuteHas(link("x")),
      );
    expect(formFields(session)).toEqual({
      q: "cats",
      gone: "",
      race: "Orc",
      tags: ["b"],
      on: "on",
      off: null,
      r: "1",
      other: "x",
    });
    await session.clickButton(button("draft"));
    expect(new URL(session.url).search).toBe("?q=cats&gone=&race=Orc&tags=b&on=on&r=1&other=x&as=draft");
  });

  test("clickLink, click, press and submitForm take one too", async () => {
    await open(FORM).clickLink(link("Onward")).assertPath("/next");
    await open(FORM).click(text("x")).assertPath("/next");
    await open(FORM)
      .press("Enter", { selector: textField("q") })
      .assertPath("/done");
    await open(FORM).submitForm(xpath("//form")).assertPath("/done");
  });

  test("a lone exact match wins", async () => {
    const session = await open(FORM).clickButton(button("Save"));
    expect(session.url).not.toContain("draft");
  });

  test("an action needs one element of the right kind", async () => {
    const session = await open(FORM);
    expect(await complaint(session.click(css("button").count(2)))).toMatch(/^ElementError: .* is ambiguous/);
    expect(await complaint(session.fillIn(checkbox("on"), "x"))).toMatch(
      /^ElementError: .* is no field that fillIn\(\)/,
    );
  });

  test("a query and a string fail in the same words", async () => {
    const session = await open("<button disabled>Save</button><label>Email <input></label>");
    expect(await complaint(session.clickButton(button("Save")))).toBe(await complaint(session.clickButton("Save")));
    expect(await complaint(session.fillIn(textField("Emial"), "x"))).toBe(
      await complaint(session.fillIn("Emial", "x")),
    );
  });
});

test("upload takes a query", async () => {
  const session = await visit(pageApp("<input type=file name=doc>"), "/").upload(fileField("doc"), {
    name: "a.txt",
    content: "a",
  });
  expect(formFields(session)).toEqual({ doc: "a.txt" });
});

test("on a live page a query is resolved afresh, and waits for a push", async () => {
  const row = (name) => `<tr><td>${name}<td><button phx-click="delete" phx-value-name="${name}">Delete</button>`;
  const live = liveServer({
    rendered: { s: ["<table>", "</table>"], 0: row("Sam") + row("Frodo") },
    onEvent: () => ({ 0: row("Sam") }),
  });
  const rows = xpath("//tr");
  await using session = await visit(live.server, "/", { timeout: 20_000 })
    .assertHas(rows.count(2))
    .clickButton(button("Delete").nestedUnder(role("row").has(text("Frodo"))))
    .assertHas(rows.count(1), { timeout: 0 });
  expect(live.events).toMatchObject([{ event: "delete", value: { name: "Frodo" } }]);

  const waiting = session.assertHas(rows.has(role("cell", "Merry")));
  live.push("diff", { 0: row("Sam") + row("Merry") });
  await waiting;
});
