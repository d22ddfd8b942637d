import { css } from "passerby/query";
import { expect, test } from "vitest";
import { causeOf } from "./failure.ts";

const USERS = `<ul id="users"><li>Sam</li><li>Frodo</li><li hidden>Gollum</li></ul><h1>Users</h1>`;

test("other text", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("li", "frodo"))).toMatchInlineSnapshot(`
    "AssertionError: Expected "li" with text "frodo", but found none.
      Text found: "Sam", "Frodo", "Gollum". Did you mean "Frodo"?"
  `);
});

test("other text in the only match", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("h1", "People"))).toMatchInlineSnapshot(`
    "AssertionError: Expected "h1" with text "People", but found none.
      Text found: "Users"."
  `);
});

test("text that is in another element", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("h1", "Frodo"))).toMatchInlineSnapshot(`
    "AssertionError: Expected "h1" with text "Frodo", but found none.
      Text found: "Users".
      The text is in <li>, which is no match."
  `);
});

test("a part of the text, with exact", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("li", "Fro", { exact: true }))).toMatchInlineSnapshot(`
    "AssertionError: Expected "li" with exact text "Fro", but found none.
      Text found: "Sam", "Frodo", "Gollum". Did you mean "Frodo"?"
  `);
});

test("hidden text, with visible", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("li", "Gollum", { visible: true }))).toMatchInlineSnapshot(`
    "AssertionError: Expected "li" with text "Gollum", but found none.
      <li> is hidden, because it has the hidden attribute."
  `);
});

test("a misspelt id", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("#user"))).toMatchInlineSnapshot(
    `"AssertionError: Expected "#user", but nothing matches "#user". Did you mean "#users"?"`,
  );
});

test("a selector whose start matches", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("#users > li a.edit"))).toMatchInlineSnapshot(
    `"AssertionError: Expected "#users > li a.edit", but nothing matches "#users > li a.edit". Its start, "#users > li", has 3 matches."`,
  );
});

test("a text in place of a selector", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("Frodo"))).toMatchInlineSnapshot(
    `"AssertionError: Expected "Frodo", but nothing matches "Frodo". That is a text of the page, where a CSS selector is wanted."`,
  );
});

test("another count", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("li", { count: 2 }))).toMatchInlineSnapshot(`
    "AssertionError: Expected 2 matches of "li", but found 3.
      Matches: <li> "Sam" in ul#users, <li> "Frodo" in ul#users, <li> "Gollum" in ul#users (hidden)"
  `);
});

test("too few", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("li", { minimum: 5 }))).toMatchInlineSnapshot(`
    "AssertionError: Expected at least 5 matches of "li", but found 3.
      Matches: <li> "Sam" in ul#users, <li> "Frodo" in ul#users, <li> "Gollum" in ul#users (hidden)"
  `);
});

test("a position past the end", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("li", { at: 4 }))).toMatchInlineSnapshot(`
    "AssertionError: Expected "li" at position 4, but found none.
      Only 3 match."
  `);
});

test("other text at a position", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas("li", "Frodo", { at: 1 }))).toMatchInlineSnapshot(`
    "AssertionError: Expected "li" at position 1 with text "Frodo", but found none.
      Text found: "Sam"."
  `);
});

test("several matches of a query", async () => {
  expect(await causeOf(USERS, (page) => page.assertHas(css("li")))).toMatchInlineSnapshot(`
    "AssertionError: Expected one match of css("li"), but found 2.
      Matches: <li> "Sam" in ul#users, <li> "Frodo" in ul#users"
  `);
});

test("a match outside the scope", async () => {
  expect(await causeOf(USERS, (page) => page.within("ul", (list) => list.assertHas("h1")))).toMatchInlineSnapshot(
    `"AssertionError: Expected "h1" in ul#users, but nothing matches "h1". There is one outside ul#users: <h1>."`,
  );
});

test("another value", async () => {
  const html = `<input aria-label="Name" value="Sam">`;
  expect(
    await causeOf(html, (page) => page.assertHas("input", { label: "Name", value: "Samwise" })),
  ).toMatchInlineSnapshot(`
    "AssertionError: Expected "input" labelled "Name" with value "Samwise", but found none.
      Values found: "Sam"."
  `);
});

test("another label", async () => {
  const html = `<input aria-label="Name"><input aria-label="Email">`;
  expect(await causeOf(html, (page) => page.assertHas("input", { label: "Mail" }))).toMatchInlineSnapshot(`
    "AssertionError: Expected "input" labelled "Mail", but found none.
      Labels found: "Name", "Email". Did you mean "Email"?"
  `);
});

test("another option", async () => {
  const html = `<select><option>Elf<option>Dwarf</select>`;
  expect(await causeOf(html, (page) => page.assertHas("select", { selected: "Dwarf" }))).toMatchInlineSnapshot(`
    "AssertionError: Expected "select" with the option "Dwarf" selected, but found none.
      Selected: "Elf"."
  `);
});

test("an unchecked box", async () => {
  const html = `<input type="checkbox" name="admin">`;
  expect(await causeOf(html, (page) => page.assertHas("input", { checked: true }))).toMatchInlineSnapshot(`
    "AssertionError: Expected "input" that is checked, but found none.
      <input type="checkbox" name="admin"> is not checked."
  `);
});

test("a value sought as text", async () => {
  const html = `<input name="name" value="Sam">`;
  expect(await causeOf(html, (page) => page.assertHas("input", "Sam"))).toMatchInlineSnapshot(`
    "AssertionError: Expected "input" with text "Sam", but found none.
      The text of a field is not its value: use the option value."
  `);
});

test("a match that was refuted", async () => {
  expect(await causeOf(USERS, (page) => page.refuteHas("li", "Sam"))).toMatchInlineSnapshot(`
    "AssertionError: Expected nothing to match "li" with text "Sam", but found 1.
      Matches: <li> "Sam" in ul#users"
  `);
});

test("a hidden match that was refuted", async () => {
  expect(await causeOf(USERS, (page) => page.refuteHas("li", "Gollum"))).toMatchInlineSnapshot(`
    "AssertionError: Expected nothing to match "li" with text "Gollum", but found 1.
      Matches: <li> "Gollum" in ul#users (hidden)"
  `);
});

test("a count that was refuted", async () => {
  expect(await causeOf(USERS, (page) => page.refuteHas("li", { count: 3 }))).toMatchInlineSnapshot(`
    "AssertionError: Expected not to find 3 matches of "li", but found 3.
      Matches: <li> "Sam" in ul#users, <li> "Frodo" in ul#users, <li> "Gollum" in ul#users (hidden)"
  `);
});

test("text in another case", async () => {
  expect(await causeOf(USERS, (page) => page.assertText("frodo"))).toMatchInlineSnapshot(`
    "AssertionError: Expected the page to show "frodo", but it does not. The nearest is "Sam Frodo Users".
      It shows: "Sam Frodo Users""
  `);
});

test("hidden text", async () => {
  expect(await causeOf(USERS, (page) => page.assertText("Gollum"))).toMatchInlineSnapshot(`
    "AssertionError: Expected the page to show "Gollum", but it does not. It is in <li>, which is hidden, because it has the hidden attribute.
      It shows: "Sam Frodo Users""
  `);
});

test("text outside the scope", async () => {
  expect(await causeOf(USERS, (page) => page.within("ul", (list) => list.assertText("Users")))).toMatchInlineSnapshot(`
    "AssertionError: Expected ul#users to show "Users", but it does not. It is on the page, but outside ul#users.
      It shows: "Sam Frodo""
  `);
});

test("text that was refuted", async () => {
  expect(await causeOf(USERS, (page) => page.refuteText("Frodo"))).toMatchInlineSnapshot(
    `"AssertionError: Expected the page not to show "Frodo", but it does: "Sam Frodo Users"."`,
  );
});

test("another path", async () => {
  expect(await causeOf(USERS, (page) => page.assertPath("/users/*"))).toMatchInlineSnapshot(
    `"AssertionError: Expected the path to be "/users/*", but it is "/"."`,
  );
});

test("another query", async () => {
  expect(
    await causeOf(USERS, (page) => page.visit("/?page=2&sort=name").assertPath("/", { queryParams: { page: 2 } })),
  ).toMatchInlineSnapshot(
    `"AssertionError: Expected the path to be "/" with the query {"page":2}, but it is "/?page=2&sort=name"."`,
  );
});

test("a path that was refuted", async () => {
  expect(await causeOf(USERS, (page) => page.refutePath("/"))).toMatchInlineSnapshot(
    `"AssertionError: Expected the path not to be "/", but it is "/"."`,
  );
});

test("another status", async () => {
  expect(await causeOf(USERS, (page) => page.assertStatus(404))).toMatchInlineSnapshot(
    `"AssertionError: Expected the status 404, but it is 200 OK."`,
  );
});

test("no download", async () => {
  expect(await causeOf(USERS, (page) => page.assertDownload("users.csv"))).toMatchInlineSnapshot(
    `"AssertionError: Expected a download, but the last click, submission or visit led to nothing that a browser would save."`,
  );
});
