import type { RequestListener } from "node:http";
import { createSession, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { liveServer } from "../../helpers/live-server.ts";
import { failureOf, page } from "./failure.ts";

const NEW_USER = `<form id="signup" method="post" action="/users">
  <label>Name <input name="name"></label><label>Email <input type="email" name="email"></label>
  <label>Race <select name="race"></select></label><label><input type="checkbox" name="ranger"> Ranger</label>
  <button>Create</button></form>`;

const app: RequestListener = ({ method, url }, response) => {
  response.writeHead(method === "POST" ? 500 : 200, { "content-type": "text/html" });
  if (method === "POST") response.end("<pre>Cannot read properties of undefined</pre>");
  else response.end(url === "/" ? '<a href="/users/new">New user</a>' : NEW_USER);
};

test("a near miss, the fields of the scope, the page and the steps", async () => {
  const chain = visit(app, "/")
    .clickLink("New user")
    .within("#signup", (form) => form.fillIn("E-mail", "sam@example.com"));
  expect(await failureOf(chain)).toMatchInlineSnapshot(`
    "ElementError: No field is labelled "E-mail". Did you mean "Email"?
      Fields in form#signup: "Name" (text), "Email" (email), "Race" (select), "Ranger" (checkbox)
      Page:  http://localhost/users/new (200 OK)
      Steps: visit("/") > clickLink("New user") > within("#signup") > fillIn("E-mail", "sam@example.com")"
  `);
});

test("a hidden button on a live page, and the others", async () => {
  const others = ["Remove user", "Save", ..."ABCDEFGHIJ"].map((name) => `<button>${name}</button>`).join("");
  const { server } = liveServer({ html: `<dialog id="confirm"><button>Delete</button></dialog>${others}` });
  expect(await failureOf(visit(server, "/", { timeout: 0 }).clickButton("Delete"))).toMatchInlineSnapshot(`
    "ElementError: The button "Delete" is hidden, because <dialog id="confirm"> around it is closed.
      Buttons that can be used: "Remove user", "Save", "A", "B", "C", "D", "E", "F", and 4 more
      Page:  http://localhost/ (200 OK, live)
      Steps: visit("/") > clickButton("Delete")"
  `);
});

test("an error page behind a failed assertion", async () => {
  const chain = visit(app, "/users/new").fillIn("Name", "Aragorn").clickButton("Create").assertHas(".user", "Aragorn");
  expect(await failureOf(chain)).toMatchInlineSnapshot(`
    "AssertionError: Expected ".user" with text "Aragorn", but nothing matches ".user".
      The server answered POST /users with an error. The page begins: "Cannot read properties of undefined"
      Page:  http://localhost/users (500 Internal Server Error)
      Steps: visit("/users/new") > fillIn("Name", "Aragorn") > clickButton("Create") > assertHas(".user", "Aragorn")"
  `);
});

test("a step before the first visit", async () => {
  expect(await failureOf(createSession(app).refuteHas(".error"))).toMatchInlineSnapshot(`
    "NavigationError: There is no page: nothing has been visited yet. Start with visit().
      Page:  none
      Steps: refuteHas(".error")"
  `);
});

test("a scope that the next page lacks", async () => {
  const chain = visit(app, "/users/new").within("form", (form) => form.clickButton("Create").assertText("Done"));
  expect(await failureOf(chain)).toMatchInlineSnapshot(`
    "ElementError: The scope of within() is lost. Nothing matches "form".
      The server answered POST /users with an error. The page begins: "Cannot read properties of undefined"
      Page:  http://localhost/users (500 Internal Server Error)
      Steps: visit("/users/new") > within("form") > clickButton("Create") > assertText("Done")"
  `);
});

test("only the last steps of a long session, with helpers by name", async () => {
  const signIn = () => {};
  let chain = page("<h1>Hi</h1>");
  for (let count = 0; count < 20; count++) chain = chain.assertHas("h1");
  expect(await failureOf(chain.pipe(signIn).assertHas("h2", /x/, { count: 2 }))).toMatchInlineSnapshot(`
    "AssertionError: Expected 2 matches of "h2" with text /x/, but nothing matches "h2".
      Page:  http://localhost/ (200 OK)
      Steps: (11 earlier) > assertHas("h1") > assertHas("h1") > assertHas("h1") > assertHas("h1") > assertHas("h1") > assertHas("h1") > assertHas("h1") > assertHas("h1") > assertHas("h1") > assertHas("h1") > pipe(signIn) > assertHas("h2", /x/, { count: 2 })"
  `);
});

describe("a password is masked", () => {
  const LOGIN = '<form><label>User <input name="u"></label><label>Key <input type="password" name="k"></label></form>';

  test("in the steps and in a URL", async () => {
    const chain = page(LOGIN).fillIn("User", "sam").fillIn("Key", "po ta toes").submitForm("form").assertPath("/in");
    expect(await failureOf(chain)).toMatchInlineSnapshot(`
      "AssertionError: Expected the path to be "/in", but it is "/?u=sam&k=***".
        Page:  http://localhost/?u=sam&k=*** (200 OK)
        Steps: visit("/") > fillIn("User", "sam") > fillIn("Key", "***") > submitForm("form") > assertPath("/in")"
    `);
  });

  test("when its field was not found", async () => {
    expect(await failureOf(page(LOGIN).fillIn("Kay", { with: "mellon" }))).toMatchInlineSnapshot(`
      "ElementError: No field is labelled "Kay". Did you mean "Key"?
        Fields on the page: "User" (text), "Key" (password)
        Page:  http://localhost/ (200 OK)
        Steps: visit("/") > fillIn("Kay", { with: "***" })"
    `);
  });

  test("in the values of a form", async () => {
    const chain = page(LOGIN).updateForm("form", { u: "sam", k: "mellon" }).assertHas("h1");
    expect(await failureOf(chain)).toMatchInlineSnapshot(`
      "AssertionError: Expected "h1", but nothing matches "h1".
        Page:  http://localhost/ (200 OK)
        Steps: visit("/") > updateForm("form", { u: "sam", k: "***" }) > assertHas("h1")"
    `);
  });

  test("as an expected and an actual value", async () => {
    const chain = page(LOGIN).fillIn("Key", "mellon").assertHas("[name=k]", { value: 271828 });
    expect(await failureOf(chain)).toMatchInlineSnapshot(`
      "AssertionError: Expected "[name=k]" with value "***", but found none.
        Values found: "***".
        Page:  http://localhost/ (200 OK)
        Steps: visit("/") > fillIn("Key", "***") > assertHas("[name=k]", { value: "***" })"
    `);
  });
});
