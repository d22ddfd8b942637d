import { expect, test } from "vitest";
import { causeOf } from "./failure.ts";

test("a misspelt link", async () => {
  const html = `<a href="/">Home</a><a href="/users">Users</a>`;
  expect(await causeOf(html, (page) => page.clickLink("Usres"))).toMatchInlineSnapshot(`
    "ElementError: No link is called "Usres". Did you mean "Users"?
      Links that can be used: "Home", "Users""
  `);
});

test("a button taken for a link", async () => {
  const html = `<button type="button" id="out">Sign out</button>`;
  expect(await causeOf(html, (page) => page.clickLink("Sign out"))).toMatchInlineSnapshot(`
    "ElementError: No link is called "Sign out". "Sign out" is a button (<button type="button" id="out">): use clickButton().
      To reach it:
        clickButton("Sign out")
      Links that can be used: none"
  `);
});

test("a link taken for a button", async () => {
  const html = `<a href="/new">New user</a><button>Search</button>`;
  expect(await causeOf(html, (page) => page.clickButton("New user"))).toMatchInlineSnapshot(`
    "ElementError: No button is called "New user". "New user" is a link (<a href="/new">): use clickLink().
      To reach it:
        clickLink("New user")
      Buttons that can be used: "Search""
  `);
});

test("an anchor without href", async () => {
  const html = `<a class="more">More</a>`;
  expect(await causeOf(html, (page) => page.clickLink("More"))).toMatchInlineSnapshot(`
    "ElementError: No link is called "More". <a class="more"> has that text but no href, so it is no link: use click().
      To reach it:
        click(".more")
      Links that can be used: none"
  `);
});

test("a summary taken for a button", async () => {
  const html = `<details><summary>More</summary></details>`;
  expect(await causeOf(html, (page) => page.clickButton("More"))).toMatchInlineSnapshot(`
    "ElementError: No button is called "More". <summary> has that text, but is no button: click() takes any element.
      To reach it:
        click("summary")
      Buttons that can be used: none"
  `);
});

test("an input of no known type", async () => {
  const html = `<input type="sumbit" value="Save">`;
  expect(await causeOf(html, (page) => page.clickButton("Save"))).toMatchInlineSnapshot(`
    "ElementError: No button is called "Save". <input type="sumbit"> has that value, but "sumbit" is no type of button.
      Buttons that can be used: none"
  `);
});

test("a link in each row", async () => {
  const html = `<table><tr id="user-1"><td><a href="/1">Edit</a><tr id="user-2"><td><a href="/2">Edit</a></table>`;
  expect(await causeOf(html, (page) => page.clickLink("Edit"))).toMatchInlineSnapshot(`
    "ElementError: The link "Edit" is ambiguous: 2 elements match.
      Matches: <a href="/1"> "Edit" in tr#user-1, <a href="/2"> "Edit" in tr#user-2
      To reach each:
        within("#user-1", (scope) => scope.clickLink("Edit"))
        within("#user-2", (scope) => scope.clickLink("Edit"))"
  `);
});

test("a link outside the scope", async () => {
  const html = `<nav><a href="/out">Sign out</a></nav><main><a href="/new">New</a></main>`;
  expect(
    await causeOf(html, (page) => page.within("main", (main) => main.clickLink("Sign out"))),
  ).toMatchInlineSnapshot(`
    "ElementError: No link is called "Sign out". There is one outside <main>: <a href="/out">.
      Links in <main> that can be used: "New""
  `);
});

test("a button that needs a script", async () => {
  const html = `<form><button type="button">Save</button></form>`;
  expect(await causeOf(html, (page) => page.clickButton("Save"))).toMatchInlineSnapshot(
    `"ElementError: Clicking the button "Save" has no effect, because it has type="button". It may need JavaScript, which is never run. To run the page in a real browser, set the option browser: true."`,
  );
});

test("a button in no form", async () => {
  const html = `<button>Save</button>`;
  expect(await causeOf(html, (page) => page.clickButton("Save"))).toMatchInlineSnapshot(
    `"ElementError: Clicking the button "Save" has no effect, because it is in no form. It may need JavaScript, which is never run. To run the page in a real browser, set the option browser: true."`,
  );
});

test("a link to a script", async () => {
  const html = `<a href="javascript:go()">Go</a>`;
  expect(await causeOf(html, (page) => page.clickLink("Go"))).toMatchInlineSnapshot(
    `
    "ElementError: Clicking the link "Go" has no effect, because it leads to a javascript: URL, and no script is run. To run the page in a real browser, set the option browser: true.
      clickLink("Go") met a script that did not run: <a href="javascript:go()">."
  `,
  );
});

test("a button behind a modal dialog", async () => {
  const html = `<button commandfor="d" command="show-modal">Open</button><dialog id="d"><button>Close</button></dialog>`;
  expect(await causeOf(html, (page) => page.clickButton("Open").clickButton("Open"))).toMatchInlineSnapshot(`
    "ElementError: The button "Open" is inert, because the modal <dialog id="d"> is open in front of it.
      Buttons that can be used: "Close""
  `);
});

test("a selector that matches nothing", async () => {
  const html = `<p class="card"></p>`;
  expect(await causeOf(html, (page) => page.click(".cards"))).toMatchInlineSnapshot(
    `"ElementError: Nothing matches ".cards". Did you mean ".card"?"`,
  );
});

test("a scope that matches several", async () => {
  const html = `<li>Sam</li><li>Frodo</li>`;
  expect(await causeOf(html, (page) => page.within("li", () => {}))).toMatchInlineSnapshot(`
    "ElementError: "li" is ambiguous: 2 elements match.
      Matches: <li> "Sam", <li> "Frodo"
      To reach each, with css from passerby/query:
        within(css("li").text("Sam"), …)
        within(css("li").text("Frodo"), …)"
  `);
});

test("a scope with other text", async () => {
  const html = `<li>Sam</li><li>Frodo</li>`;
  expect(await causeOf(html, (page) => page.within("li", "Frod0", () => {}))).toMatchInlineSnapshot(`
    "ElementError: Nothing matches "li" with text "Frod0".
      Text found: "Sam", "Frodo". Did you mean "Frodo"?"
  `);
});

test("no page after a link to another origin", async () => {
  const html = `<a href="https://other.test/pay">Pay</a>`;
  expect(await causeOf(html, (page) => page.clickLink("Pay").refuteHas(".error"))).toMatchInlineSnapshot(
    `"NavigationError: There is no page: the session went to https://other.test/pay, which is outside the session's origins. To follow it, add it to allowedOrigins. To fake it, use stubs."`,
  );
});
