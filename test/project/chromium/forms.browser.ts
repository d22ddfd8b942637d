import { EventEmitter, once } from "node:events";
import fc from "fast-check";
import { createSession } from "passerby";
import { afterAll, expect, test } from "vitest";
import { perform, serve } from "../../../fixtures/conformance/http/harness.mjs";
import { startOracle } from "./oracle.ts";
import { cases } from "./pages.ts";

const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.PAGES ?? 1000);

const arrivals = new EventEmitter();
const server = await serve({ pages: {} }, () => arrivals.emit("request"));
const oracle = await startOracle(server);
afterAll(async () => {
  await oracle.close();
  server.close();
});

// A radio group is reported once by passerby and for each button by Chromium, so only the names are compared.
const distinct = (names) => [...new Set(names)].sort();

async function inChromium(spec) {
  server.load(spec);
  const { taken, invalid, sends, departs } = await oracle.play(spec);
  if (sends && server.requests.length < 2) await once(arrivals, "request", { signal: AbortSignal.timeout(30_000) });
  return departs ? undefined : { taken, invalid: distinct(invalid), requests: server.requests.slice(1) };
}

async function inPasserby(spec) {
  server.load(spec);
  await using session = await createSession(server.origin).visit(spec.start);
  const taken = [];
  let invalid = [];
  for (const step of spec.steps) {
    try {
      await perform(session, step);
      taken.push(true);
    } catch (error) {
      if (error.name !== "ElementError" && error.name !== "FormValidationError") throw error;
      taken.push(error.name !== "ElementError");
      invalid = error.fields?.map(({ name }) => name) ?? [];
    }
  }
  return { taken, invalid: distinct(invalid), requests: server.requests.slice(1) };
}

test(`${numRuns} random pages send what Chromium sends (SEED=${seed})`, async () => {
  const split = { sent: 0, invalid: 0, "no effect": 0, "left out": 0 };
  const property = fc.asyncProperty(cases, async (spec) => {
    const expected = await inChromium(spec);
    if (!expected) split["left out"]++;
    fc.pre(expected !== undefined);
    split[expected.requests.length > 0 ? "sent" : expected.invalid.length > 0 ? "invalid" : "no effect"]++;
    expect(await inPasserby(spec)).toEqual(expected);
  });
  const { failed, counterexample, errorInstance } = await fc.check(property, { seed, numRuns });
  if (failed) {
    console.log(`The smallest case found, ready for fixtures/conformance/http:\n${JSON.stringify(counterexample[0])}`);
    throw errorInstance;
  }
  console.log(`Chromium ${oracle.version}:`, split);
  // Pages that send nothing would agree whatever the library did.
  if (numRuns >= 200) expect(split.sent).toBeGreaterThan(numRuns / 2);
});
