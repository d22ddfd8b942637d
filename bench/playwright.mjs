// The same flow, written for Playwright.
import { launchChromium } from "../fixtures/conformance/http/launch.mjs";
import { listen } from "./app.mjs";
import { CHECKED, checkLastPage, SIGN_IN, TYPED } from "./flow.mjs";

async function playwrightFlow(browser, origin) {
  const page = await browser.newPage();
  const field = (label) => page.getByLabel(label, { exact: true });
  await page.goto(origin);
  await page.getByRole("link", { name: "Sign in" }).click();
  for (const [label, value] of Object.entries(SIGN_IN)) await field(label).fill(value);
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.getByRole("link", { name: "New user" }).click();
  for (const [label, value] of Object.entries(TYPED))
    await field(label)[label === "Race" ? "selectOption" : "fill"](value);
  for (const label of CHECKED) await field(label).check();
  await page.getByRole("button", { name: "Create" }).click();
  await page.waitForURL("**/users/1");
  const texts = {};
  for (const selector of ["[role=status]", "h1", ".race", ".error"])
    texts[selector] = (await page.locator(selector).allTextContents()).join("");
  checkLastPage(new URL(page.url()).pathname, (selector) => texts[selector]);
  await page.close();
}

export async function flow(executablePath) {
  const [browser, origin] = [await launchChromium([], executablePath), await listen()];
  return () => playwrightFlow(browser, origin);
}
