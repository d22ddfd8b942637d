// The same flow, written for Playwright.

import { createServer } from "node:http";
import { launchChromium } from "../fixtures/conformance/http/launch.mjs";
import { listen, scriptedApp } from "./app.mjs";
import { CHECKED, checkLastPage, SIGN_IN, TYPED } from "./flow.mjs";

async function playwrightFlow(browser, origin, isScripted) {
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
  if (isScripted) {
    await page.getByRole("button", { name: "Follow" }).click();
    await page.getByText("Followed").waitFor();
  }
  await page.close();
}

export async function flow(executablePath, isScripted) {
  const browser = await launchChromium([], executablePath);
  const origin = await listen(isScripted ? createServer(scriptedApp) : undefined);
  return () => playwrightFlow(browser, origin, isScripted);
}
