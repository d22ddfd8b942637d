import { createSession } from "passerby";
import { afterAll, expect, test } from "vitest";
import * as chromium from "../../../fixtures/conformance/hypermedia/chromium.mjs";
import { libraries, serve } from "../../../fixtures/conformance/hypermedia/server.mjs";
import { caseOf } from "./hypermedia/cases.ts";
import { record, repeat } from "./hypermedia/journey.ts";

const firstSeed = Number(process.env.SEED ?? 1) * 1_000_000;
const pages = Number(process.env.HYPERMEDIA_PAGES ?? 40);
/** Requests that go out together race in a browser, so a difference counts only if it comes back. */
const TRIES = 3;

afterAll(() => chromium.browser.close());

async function compare(server, library: string, seed: number) {
  const { spec, dice } = caseOf(library, seed);
  const [real, own] = [chromium.createSession(server.origin), createSession(server.origin, libraries[library].options)];
  try {
    server.load(spec);
    const recorded = await record(real, server, dice);
    await real.close();
    server.load(spec);
    return await repeat(own, server, recorded);
  } finally {
    await own.close();
  }
}

test.for(Object.keys(libraries))(`${pages} random pages do what they do in Chromium with %s`, async (library) => {
  const server = await serve({ pages: {} }, library);
  const totals = { steps: 0, refused: 0 };
  for (let seed = firstSeed; seed < firstSeed + pages; seed++) {
    let outcome = await compare(server, library, seed);
    for (let tries = 1; outcome.difference && tries < TRIES; tries++) outcome = await compare(server, library, seed);
    const { expected, actual } = outcome.difference ?? {};
    expect(actual, `Page ${seed}: ${JSON.stringify(outcome.difference && caseOf(library, seed).spec)}`).toEqual(
      expected,
    );
    totals.steps += outcome.steps;
    totals.refused += Number(outcome.isRefused === true);
  }
  server.close();
  console.log(library, totals);
  // Journeys that end early would agree whatever the driver did.
  expect(totals.steps).toBeGreaterThan(3 * pages);
});
