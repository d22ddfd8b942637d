// Holds the expected values of other tests against Chromium.
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchChromium } from "../../../fixtures/conformance/http/launch.mjs";
import { LACKING, NAMED } from "../../aria/cases.ts";
import { DRAWN, TEXTS } from "../../dom/visible-cases.ts";
import { serve } from "../../helpers/serve.ts";
import { PSEUDO_CASES } from "../../locate/pseudo-cases.ts";
import { DOWNLOAD_NAMES, downloadApp } from "../../tab/download-cases.ts";

let browser;
let page;
let cdp;

beforeAll(async () => {
  // It takes the encoding of file names from the locale.
  process.env.LC_ALL = "C.UTF-8";
  browser = await launchChromium();
  page = await browser.newPage();
  cdp = await page.context().newCDPSession(page);
});

afterAll(() => browser.close());

const show = (html: string) => page.setContent(`<!doctype html>${html}`);
const collapsed = (text: string) => text.replace(/\s+/g, " ").trim();
const idsIn = (html: string) => html.match(/(?<=id=)\w/g)?.sort() ?? [];

async function roleAndName(html: string) {
  await show(html);
  const { result } = await cdp.send("Runtime.evaluate", { expression: "document.getElementById('t')" });
  const { nodes } = await cdp.send("Accessibility.getPartialAXTree", {
    objectId: result.objectId,
    fetchRelatives: false,
  });
  return [nodes[0].role.value.replace("image", "img"), collapsed(nodes[0].name?.value ?? "")];
}

test.for(TEXTS)("%s shows %j", async ([html, shown]) => {
  await show(html);
  expect(collapsed(await page.innerText("body"))).toBe(shown);
});

test.for(DRAWN)("%s draws the elements that have an id", async ([html]) => {
  await show(html);
  const drawn = await page.$$eval("p, b, i, u", (all) =>
    all.filter((each) => each.checkVisibility()).map(({ id }) => id),
  );
  expect(drawn.sort()).toEqual(idsIn(html));
});

test.for(NAMED)("%s has a %s called %j", async ([html, ...expected]) => {
  expect(await roleAndName(html)).toEqual(expected);
});

test.for(LACKING)("%s has no %s", async ([html, role]) => {
  expect((await roleAndName(html))[0]).not.toBe(role);
});

test.for(PSEUDO_CASES)("%s and %s", async ([html, selector]) => {
  await show(html);
  expect(await page.evaluate((css) => [...document.querySelectorAll(css)].map(({ id }) => id), selector)).toEqual(
    idsIn(html),
  );
});

test.for(DOWNLOAD_NAMES)("%s is saved as %s", async ([parameter, name]) => {
  const tab = await browser.newPage();
  await tab.goto(await serve(downloadApp(parameter)));
  const [download] = await Promise.all([tab.waitForEvent("download"), tab.click("a")]);
  expect(download.suggestedFilename()).toBe(name);
  await tab.close();
});
