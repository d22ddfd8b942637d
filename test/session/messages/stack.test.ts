import { type Session, visit } from "passerby";
import { expect, test } from "vitest";
import { pageApp } from "../../helpers/serve.ts";

const app = pageApp("<main><form><input required><button>Go</button></form></main>");

test.each([
  ["an assertion", (session: Session) => session.assertHas("table")],
  ["an action", (session: Session) => session.clickLink("None")],
  ["validation", (session: Session) => session.clickButton("Go")],
  ["a navigation", (session: Session) => session.goBack()],
  ["a wrong call", (session: Session) => session.assertHas("")],
  ["a step in a block", (session: Session) => session.within("main", (main) => void main.assertHas("table"))],
  ["a raw request", (session: Session) => session.unwrap(({ request }) => request("https://other.test/"))],
  ["the first visit", () => visit(app, "https://other.test/")],
])("the stack of %s holds the message, and then the test's own frame", async (_, fail) => {
  const { name, message, stack } = await fail(await visit(app, "/")).catch((error) => error);
  const head = `${name}: ${message}\n`;
  expect(stack.slice(0, head.length)).toBe(head);
  expect(stack.slice(head.length).split("\n")[0]).toContain("stack.test.ts");
});
