import { visit } from "passerby";
import { button } from "passerby/query";
import { expect, test } from "vitest";
import { pageApp } from "../../helpers/serve.ts";
import { causeOf, failureOf } from "./failure.ts";

const NAVIGATION = `<nav>${"<a href=/>Somewhere else</a> ".repeat(20)}</nav>`;

test("a long page is quoted by its alerts and its main content", async () => {
  const html = `${NAVIGATION}<p class="flash error">Name is taken</p><main><h1>New user</h1><p role=alert>Try again</p></main>`;
  expect(await causeOf(html, (page) => page.assertText("Welcome"))).toMatchInlineSnapshot(`
    "AssertionError: Expected the page to show "Welcome", but it does not.
      It shows: "Name is taken | Try again | New user""
  `);
});

test("without a main element, its navigation is left out", async () => {
  expect(await causeOf(`${NAVIGATION}<h1>New user</h1>`, (page) => page.assertText("Welcome"))).toMatchInlineSnapshot(`
    "AssertionError: Expected the page to show "Welcome", but it does not.
      It shows: "New user""
  `);
});

test("a list of fields that is cut starts with the likeliest", async () => {
  const labels = "Search Subject Status Priority Assignee Category Version Parent Start"
    .split(" ")
    .concat("Date due", "Notes");
  const html = labels.map((label) => `<input aria-label="${label}">`).join("");
  expect(await causeOf(html, (page) => page.fillIn("Due date", "x"))).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "Due date".
      Fields on the page: "Date due" (text), "Search" (text), "Subject" (text), "Status" (text), "Priority" (text), "Assignee" (text), "Category" (text), "Version" (text), and 3 more"
  `);
});

test("matches that read alike are told apart by their rows", async () => {
  const html = "<table><tr><td>Sam Gamgee<td><button>Delete</button><tr><td>Frodo<td><button>Delete</button></table>";
  expect(await causeOf(html, (page) => page.clickButton("Delete"))).toMatchInlineSnapshot(`
    "ElementError: The button "Delete" is ambiguous: 2 elements match.
      Matches: <button> "Delete" (in <tr> beside "Sam Gamgee"), <button> "Delete" (in <tr> beside "Frodo")
      To reach each:
        within("tr", "Sam Gamgee", (scope) => scope.clickButton("Delete"))
        within("tr", "Frodo", (scope) => scope.clickButton("Delete"))"
  `);
});

test("matches that read alike are told apart by landmarks", async () => {
  const html = "<header><button>Delete</button></header><footer><button>Delete</button></footer>";
  expect(await causeOf(html, (page) => page.clickButton("Delete"))).toMatchInlineSnapshot(`
    "ElementError: The button "Delete" is ambiguous: 2 elements match.
      Matches: <button> "Delete" (in <header>), <button> "Delete" (in <footer>)
      To reach each:
        within("header", (scope) => scope.clickButton("Delete"))
        within("footer", (scope) => scope.clickButton("Delete"))"
  `);
});

test("matches that read alike are told apart by attributes", async () => {
  const html = "<button title=Draft>Delete</button><button title=All>Delete</button>";
  expect(await causeOf(html, (page) => page.clickButton("Delete"))).toMatchInlineSnapshot(`
    "ElementError: The button "Delete" is ambiguous: 2 elements match.
      Matches: <button> "Delete" (title="Draft"), <button> "Delete" (title="All")
      To reach each:
        clickButton("Delete", { selector: "[title='Draft']" })
        clickButton("Delete", { selector: "[title='All']" })"
  `);
});

test("matches that read alike are told apart by their order", async () => {
  const html = "<button>Delete</button><button>Delete</button>";
  expect(await causeOf(html, (page) => page.clickButton("Delete"))).toMatchInlineSnapshot(`
    "ElementError: The button "Delete" is ambiguous: 2 elements match.
      Matches: <button> "Delete" (number 1), <button> "Delete" (number 2)
      To reach each, with css from passerby/query:
        clickButton(css("button").at(1))
        clickButton(css("button").at(2))"
  `);
});

test("an ambiguous query is told its position", async () => {
  const html = "<button>Delete all</button><button>Delete</button><button>Delete</button>";
  expect(await causeOf(html, (page) => page.click(button("Delete")))).toContain('click(button("Delete").at(2))');
});

test.for([
  ["email", "sam@example.com", "sam@example.com"],
  ["email", "sam%40example.com", "sam@example.com"],
  ["user", "samwise-gamgee", "samwise-gamgee"],
  ["session", "samwise-gamgee", "***"],
  ["user", "f81d4fae7dec11d0a765", "***"],
])("the cookie %s=%s shows as %s in the test's own expectation", async ([name, value, shown]) => {
  const chain = visit(pageApp("Hi"), "/", { cookies: { [name]: value } }).assertText(
    `Hi, ${decodeURIComponent(value)}`,
  );
  expect(await failureOf(chain)).toContain(`to show "Hi, ${shown}"`);
});
