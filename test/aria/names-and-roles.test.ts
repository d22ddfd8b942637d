import { all, attr } from "passerby/html";
import { css, role } from "passerby/query";
import { expect, test } from "vitest";
import { complaint, ids, open } from "../query/support.ts";
import { LACKING, NAMED } from "./cases.ts";

test.for(NAMED)("%s has a %s called %j", async ([html, kind, name]) => {
  expect(all(await open(html), role(kind, name, { exact: true })).map((node) => attr(node, "id"))).toContain("t");
});

test.for(LACKING)("%s has no %s", ([html, kind]) => {
  expect(ids(html, role(kind))).toEqual([]);
});

test("a name follows what is typed into a field in it", async () => {
  const session = await open(
    "<p id=l>Wait <input value=3 aria-label=Days> days</p><input type=checkbox aria-labelledby=l>",
  );
  await session
    .check("Wait 3 days")
    .fillIn("Days", 5)
    .assertHas(role("checkbox", "Wait 5 days"))
    .uncheck("Wait 5 days");
});

test("a field is found by what aria-labelledby says, and by what it shows", async () => {
  await open("<p id=l>Email<b aria-hidden=true> ✱</b></p><input aria-labelledby=l>")
    .fillIn("Email", "a")
    .fillIn("Email ✱", "b");
});

test("ARIA state counts as checked or selected", async () => {
  const html = `<button id=a role=switch aria-checked=true></button><i id=b role=tab aria-selected=TRUE></i>
    <button id=c aria-pressed=true></button><i id=d role=checkbox></i><i id=e role=option aria-selected=false></i>
    <input id=f type=checkbox role=switch aria-checked=true><i id=g role=checkbox aria-checked=mixed></i><i id=h aria-checked=true></i>`;
  expect(ids(html, css("[id]").selected(true))).toEqual(["a", "b", "c"]);
  expect(ids(html, css("[id]").selected(false))).toEqual(["d", "e", "f"]);
  expect(await complaint(open(html).refuteHas("#a", { checked: true }))).toContain("AssertionError");
});
