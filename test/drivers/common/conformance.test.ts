import { basename } from "node:path";
import { createSession } from "passerby";
import { describe, expect, test } from "vitest";
import { defaultCases, loadRuns, play } from "../../../fixtures/conformance/hypermedia/harness.mjs";

for (const { file, runs } of loadRuns(defaultCases, "")) {
  describe(basename(file, ".json"), () => {
    for (const { spec, library } of runs) {
      test(`${spec.name} [${library}]`, async () => {
        const expected = spec.expect?.[library];
        expect(expected, "The case has no answer yet: npm run record:hypermedia").toBeDefined();
        const { seen, threw, earlier } = await play(createSession, { spec, library }, 25_000);
        const isUnsent = spec.mayRefuse && seen.requests.length === earlier;
        if (threw) expect(seen.requests).toEqual(expected.requests.slice(0, isUnsent ? earlier : undefined));
        else expect(seen).toEqual(expected);
      });
    }
  });
}
