import { visit } from "passerby";
import { expect, test } from "vitest";

const app = (policy, action) => (req, res) => {
  if (req.url === "/away") return res.writeHead(302, { location: "https://pay.example/checkout?token=1" }).end();
  res.writeHead(200, { "content-type": "text/html", "content-security-policy": policy });
  res.end(`<form method=post action="${action}"><input aria-label=Name name=n><button>Save</button></form>`);
};

const failureOf = (chain) =>
  chain.then(
    () => "no failure",
    ({ name, message }) => `${name}: ${message.split("\n")[0]}`,
  );

test.each([
  ["clickButton", (session) => session.clickButton("Save")],
  ["click", (session) => session.click("button")],
  ["submit", (session) => session.fillIn("Name", "Sam").submit()],
  ["press", (session) => session.fillIn("Name", "Sam").press("Enter")],
  ["submitForm", (session) => session.submitForm("form")],
])("%s names the directive that blocks the form", async (_, send) => {
  const session = await visit(app("img-src *; form-action 'self'", "https://pay.example/checkout?token=1"), "/");
  expect(await failureOf(send(session))).toBe(
    `ElementError: A browser would not submit the form to https://pay.example/checkout, because the page's Content-Security-Policy has "form-action 'self'".`,
  );
  await session.assertPath("/").assertHas("form");
});

test("a blocked redirect is an error even where the session would not have followed it", async () => {
  const session = await visit(app("form-action 'self'", "/away"), "/");
  expect(await failureOf(session.clickButton("Save"))).toBe(
    `NavigationError: POST http://localhost/away failed: a browser would not follow its redirect to https://pay.example/checkout, because the page's Content-Security-Policy has "form-action 'self'".`,
  );
  await session.assertPath("/");
});

test.each(["https:", "pay.example", "*.example", "https://pay.example:443", "*"])(
  "form-action %s allows a redirect to https://pay.example",
  async (source) => {
    const session = await visit(app(`form-action 'self' ${source}`, "/away"), "/").clickButton("Save");
    expect(session.url).toBe("https://pay.example/checkout?token=1");
  },
);

test("a sandbox says which permission it lacks", async () => {
  expect(await failureOf(visit(app("sandbox", "/"), "/").clickButton("Save"))).toMatch(/without "allow-forms"/);
});
