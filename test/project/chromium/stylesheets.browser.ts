import { createSession } from "passerby";
import { afterAll, expect, test } from "vitest";
import { launchChromium } from "../../../fixtures/conformance/http/launch.mjs";
import { serve } from "../../helpers/serve.ts";
import { type Dice, diceOf } from "./dice.ts";
import { cascadePage } from "./stylesheets/cascades.ts";
import { FRAMEWORKS, markupFor, selectorsIn } from "./stylesheets/frameworks.ts";

const firstSeed = Number(process.env.SEED ?? 1) * 1_000_000;
const pages = Number(process.env.STYLED_PAGES ?? 50);
const VIEWPORTS = [
  { width: 1280, height: 720 },
  { width: 390, height: 844 },
];

const browser = await launchChromium([], process.env.CHROMIUM);
afterAll(() => browser.close());

/** Runs in Chromium. It takes an element without a box of its own for hidden, though all in it shows, so those are left out. */
function judge(markup: string) {
  document.body.innerHTML = markup;
  const judged = [...document.querySelectorAll("[data-i]")].filter(
    // The parser copies a link that has another inside it.
    (each) =>
      getComputedStyle(each).display !== "contents" &&
      document.querySelectorAll(`[data-i="${each.dataset.i}"]`).length === 1,
  );
  const named = (isShown: boolean) =>
    judged
      .filter((each) => each.checkVisibility({ visibilityProperty: true }) === isShown)
      .map((each) => `[data-i="${each.dataset.i}"]`);
  return { shown: named(true), hidden: named(false) };
}

async function compare(css: string, generate: (dice: Dice) => string) {
  let body = "";
  const origin = await serve((request, response) => {
    if (request.url === "/app.css")
      response.writeHead(200, { "content-type": "text/css; charset=utf-8", "cache-control": "max-age=600" }).end(css);
    else
      response
        .setHeader("content-type", "text/html; charset=utf-8")
        .end(`<!doctype html><link rel=stylesheet href=/app.css><body>${body}`);
  });
  const totals = { shown: 0, hidden: 0 };
  for (const viewport of VIEWPORTS) {
    await using page = await browser.newPage({ viewport });
    await using session = createSession(origin, { stylesheets: true, viewport });
    await page.goto(origin);
    for (let seed = firstSeed; seed < firstSeed + pages; seed++) {
      let count = 0;
      body = generate(diceOf(seed)).replaceAll(" data-i>", () => ` data-i=${++count}>`);
      const { shown, hidden } = await page.evaluate(judge, body);
      await session.visit("/");
      const wrong = async (selectors: string[], visible: boolean) =>
        selectors.length > 0 &&
        (await session.refuteHas(selectors.join(), { visible }).then(
          () => false,
          ({ message }) => message,
        ));
      const difference = (await wrong(shown, false)) || (await wrong(hidden, true));
      expect.soft(difference, `Page ${seed} at ${viewport.width}: ${body}`).toBe(false);
      totals.shown += shown.length;
      totals.hidden += hidden.length;
    }
  }
  console.log(totals);
  // Pages on which all is shown, or nothing, would agree whatever the cascade did.
  expect(Math.min(totals.shown, totals.hidden)).toBeGreaterThan(4 * pages);
}

test.for(Object.keys(FRAMEWORKS))(`${pages} random pages under %s show what Chromium shows`, async (name) => {
  const css = await FRAMEWORKS[name]();
  const selectors = selectorsIn(css);
  await compare(css, (dice) => markupFor(dice, selectors));
});

test(`${pages} random sheets do too`, () => compare("", cascadePage));
