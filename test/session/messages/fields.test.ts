import { css } from "passerby/query";
import { expect, test } from "vitest";
import { causeOf } from "./failure.ts";

test("a label whose for names no field", async () => {
  const html = `<label for="user_mail">Email</label><input id="user_email">`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Email". The label "Email" has for="user_mail", but no field has that id. Did you mean "user_email"?
      To reach it, with css from passerby/query:
        fillIn(css("#user_email"), "x")
      Fields on the page: <input id="user_email"> (no label)"
  `);
});

test("a label whose for names something else", async () => {
  const html = `<label for="email">Email</label><div id="email"><input name="email"></div>`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Email". The label "Email" has for="email", which is <div id="email"> and not a field.
      To reach it, with css from passerby/query:
        fillIn(css("[name='email']"), "x")
      Fields on the page: <input name="email"> (no label)"
  `);
});

test("a label whose for names a hidden input", async () => {
  const html = `<label for="email">Email</label><input type="hidden" id="email">`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Email". The label "Email" has for="email", which is <input type="hidden" id="email"> and not a field.
      Fields on the page: none"
  `);
});

test("a label whose for is a name", async () => {
  const html = `<label for="email">Email</label><input name="email">`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Email". The label "Email" has for="email", but no field has that id. One has it as its name, which is not enough.
      To reach it, with css from passerby/query:
        fillIn(css("[name='email']"), "x")
      Fields on the page: <input name="email"> (no label)"
  `);
});

test("a label whose id is taken by an earlier field", async () => {
  const html = `<form id="a"><label for="e">Email</label><input id="e"></form><form id="b"><label for="e">Email</label><input id="e"></form>`;
  expect(await causeOf(html, (page) => page.within("#b", (form) => form.fillIn("Email", "x")))).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Email". Its label has for="e", but that id is used more than once, and a label names only the first.
      To reach it, with css from passerby/query:
        fillIn(css("#e"), "x")
      Fields in form#b: <input id="e"> (no label)"
  `);
});

test("a label without for", async () => {
  const html = `<label>Email</label><input name="email">`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Email". The label "Email" has no "for" attribute and no field inside it, so it labels nothing.
      To reach it, with css from passerby/query:
        fillIn(css("[name='email']"), "x")
      Fields on the page: <input name="email"> (no label)"
  `);
});

test("the placeholder of a field that has a label", async () => {
  const html = `<input name="q" aria-label="Login" placeholder="Email">`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Email". <input name="q"> has that as its placeholder, which is no label.
      To reach it, with css from passerby/query:
        fillIn(css("[name='q']"), "x")
      Fields on the page: "Login" (text)"
  `);
});

test("a label with more to it", async () => {
  const html = `<label>Email address <input type="email"></label>`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Email". Did you mean "Email address"?
      Fields on the page: "Email address" (email)"
  `);
});

test("a field of another kind", async () => {
  const html = `<label>Email <input type="checkbox" name="notify"></label>`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Email". "Email" is a checkbox (<input type="checkbox" name="notify">): use check().
      To reach it:
        check("Email")
      Fields on the page: "Email" (checkbox)"
  `);
});

test("a hidden field", async () => {
  const html = `<div id="more" style="display: none"><input aria-label="Email"></div><input aria-label="Name">`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: The field "Email" is hidden, because <div id="more"> around it has display: none.
      Fields on the page: "Name" (text), "Email" (text, hidden)"
  `);
});

test("a disabled field", async () => {
  const html = `<input aria-label="Email" disabled>`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: The field "Email" is disabled.
      Fields on the page: "Email" (text, disabled)"
  `);
});

test("a field in a disabled fieldset", async () => {
  const html = `<fieldset id="contact" disabled><input aria-label="Email"></fieldset>`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: The field "Email" is disabled, because <fieldset id="contact"> around it is.
      Fields on the page: "Email" (text, disabled)"
  `);
});

test("a read-only field", async () => {
  const html = `<input aria-label="Email" readonly><input aria-label="Name">`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: The field "Email" is read-only.
      Fields on the page: "Name" (text), "Email" (text, read-only)"
  `);
});

test("an inert field", async () => {
  const html = `<main inert><input aria-label="Email"></main>`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: The field "Email" is inert, because <main> around it has the inert attribute.
      Fields on the page: "Email" (text, inert)"
  `);
});

test("a field outside the scope", async () => {
  const html = `<form id="search"><input aria-label="Query"></form><form id="login"><input aria-label="Email" name="email"></form>`;
  expect(
    await causeOf(html, (page) => page.within("#search", (form) => form.fillIn("Email", "x"))),
  ).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Email". There is one outside form#search: <input name="email">.
      Fields in form#search: "Query" (text)"
  `);
});

test("two fields with one label", async () => {
  const html = `<form id="login"><input aria-label="Email" name="a"></form><form action="/join"><input aria-label="Email" name="b"></form>`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: The field "Email" is ambiguous: 2 elements match.
      Matches: <input name="a"> in form#login, <input name="b"> in <form action="/join">
      To reach each:
        within("#login", (scope) => scope.fillIn("Email", "x"))
        fillIn("Email", "x", { selector: "[name='b']" })"
  `);
});

test("a selector that rules the field out", async () => {
  const html = `<input aria-label="Email" id="home">`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x", { selector: "#work" }))).toMatchInlineSnapshot(`
    "ElementError: Nothing matches the field "Email" with the selector "#work".
      Found instead: <input id="home">."
  `);
});

test("a value that the type cannot hold", async () => {
  const html = `<input aria-label="Born" type="date">`;
  expect(await causeOf(html, (page) => page.fillIn("Born", "22/09/1968"))).toMatchInlineSnapshot(`
    "ElementError: The field "Born" has type=date and cannot hold "22/09/1968". It takes a value such as "2030-12-31".
      Fields on the page: "Born" (date)"
  `);
});

test("a query that finds no field", async () => {
  const html = `<p id="note"></p>`;
  expect(await causeOf(html, (page) => page.fillIn(css("#note"), "x"))).toMatchInlineSnapshot(
    `"ElementError: The element <p id="note"> is no field that fillIn() can act on."`,
  );
});

test("a long list of fields", async () => {
  const html = `${Array.from({ length: 30 }, (_, index) => `<input aria-label="F${index}">`).join("")}`;
  expect(await causeOf(html, (page) => page.fillIn("Email", "x"))).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Email".
      Fields on the page: "F0" (text), "F1" (text), "F2" (text), "F3" (text), "F4" (text), "F5" (text), "F6" (text), "F7" (text), and 22 more"
  `);
});

test("a misspelt option", async () => {
  const html = `<select aria-label="Race" name="race"><option>Elf<option>Dwarf<option disabled>Orc</select>`;
  expect(await causeOf(html, (page) => page.select("Race", "Dwarve"))).toMatchInlineSnapshot(`
    "ElementError: No option is called "Dwarve". Did you mean "Dwarf"?
      Options in <select name="race"> that can be used: "Elf", "Dwarf""
  `);
});

test("the value of an option in place of its text", async () => {
  const html = `<select aria-label="Country" name="c"><option value="nz">New Zealand</select>`;
  expect(await causeOf(html, (page) => page.select("Country", "nz"))).toMatchInlineSnapshot(`
    "ElementError: No option is called "nz". That is the value of "New Zealand": an option is found by its text.
      To reach it:
        select("Country", "New Zealand")
      Options in <select name="c"> that can be used: "New Zealand""
  `);
});

test("a disabled option", async () => {
  const html = `<select aria-label="Race" name="race"><option>Elf<option disabled>Orc</select>`;
  expect(await causeOf(html, (page) => page.select("Race", "Orc"))).toMatchInlineSnapshot(`
    "ElementError: The option "Orc" is disabled.
      Options in <select name="race"> that can be used: "Elf""
  `);
});

test("a name that the form lacks", async () => {
  const html = `<form id="user"><input name="user[name]"><input name="user[age]"></form>`;
  expect(await causeOf(html, (page) => page.updateForm("form", { name: "Sam" }))).toMatchInlineSnapshot(`
    "ElementError: <form id="user"> has no field named "name". Did you mean "user[name]"?
      Its fields: "user[name]", "user[age]""
  `);
});

test("a submission that validation blocks", async () => {
  const html = `<form id="user"><input aria-label="Name" name="name" required><input name="age" type="number" min="18" value="3"><input name="code" hidden required><button>Save</button></form>`;
  expect(await causeOf(html, (page) => page.clickButton("Save"))).toMatchInlineSnapshot(`
    "FormValidationError: A browser would not submit <form id="user">. To test the server's own checks, pass { validate: false }.
      "Name" (name) is required.
      The field named "age" is below min=18.
      The field named "code" is required, and is hidden."
  `);
});

test("nothing to submit", async () => {
  const html = `<form></form>`;
  expect(await causeOf(html, (page) => page.submit())).toMatchInlineSnapshot(
    `"ElementError: There is no form to submit: no field of this page has been changed. Use clickButton() or submitForm()."`,
  );
});
