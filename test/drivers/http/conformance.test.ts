import { basename } from "node:path";
import { createSession } from "passerby";
import { describe, expect, test } from "vitest";
import { defaultCases, loadTopics, play } from "../../../fixtures/conformance/http/harness.mjs";

for (const { file, cases } of loadTopics(defaultCases)) {
  describe(basename(file, ".json"), () => {
    for (const spec of cases) {
      test(spec.name, async () => {
        expect(spec.expect, "The case has no answer yet: npm run record").toBeDefined();
        expect(await play(createSession, spec, 25_000)).toEqual(spec.expect);
      });
    }
  });
}
