import { createSession, visit } from "passerby";
import { expect, test, vi } from "vitest";
import { pageApp } from "../helpers/serve.ts";

const app = pageApp(`<p>A</p><iframe></iframe><div contenteditable aria-label="Notes"></div>
  <button type="button">Script</button><a href="#" onclick="go()">Hash</a><a href="javascript:go()">Code</a>`);

test.for([
  ["screenshot", "page.png"],
  ["evaluate", "1"],
  ["hover", "p"],
  ["resizeWindow", 400, 300],
  ["drag", "p", "div"],
  ["withPage", () => {}],
  ["within", "iframe", () => {}],
  ["fillIn", "Notes", "Text"],
  ["clickButton", "Script"],
  ["clickLink", "Hash"],
  ["clickLink", "Code"],
] as const)("%s(%s) names the option", async ([step, ...args]) => {
  const session = await visit(app, "/");
  await expect(session[step](...args)).rejects.toThrow("set the option browser: true");
  await session.assertHas("p");
});

test.for([
  [{ browser: "chromium" }, 'The option browser of the session must be true, false, "auto" or an object'],
  [{ browser: { name: "netscape" } }, '"chromium", "firefox" or "webkit"'],
  [{ browser: { headles: false } }, 'Did you mean "headless"'],
  [{ viewport: { width: 0 } }, "The option width of viewport"],
])("%j is refused", ([options, words]) => {
  expect(() => createSession(app, options)).toThrow(words);
});

test("an unknown browser in the environment is refused, unless the test is pinned", ({ onTestFinished }) => {
  vi.stubEnv("PASSERBY_BROWSER", "crome");
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(() => createSession(app)).toThrow(
    'PASSERBY_BROWSER must be "auto", "chromium", "firefox" or "webkit", not "crome"',
  );
  expect(createSession(app, { browser: false }).url).toBe("about:blank");
});
