import { basename } from "node:path";
import { createSession } from "passerby";
import { describe, expect, test } from "vitest";
import { defaultCases, loadTopics, play } from "../../../fixtures/conformance/http/harness.mjs";
import { IN_BROWSER } from "../../helpers/in-browser.ts";

/** The recorder adds phoenix_html.js or Rails UJS to such a page. */
const needsScript = ({ pages }) => /data-(method|confirm)/.test(JSON.stringify(pages));

for (const { file, cases } of loadTopics(defaultCases)) {
  describe(basename(file, ".json"), () => {
    for (const spec of cases) {
      test.skipIf(IN_BROWSER && needsScript(spec))(spec.name, async () => {
        expect(spec.expect, "The case has no answer yet: npm run record").toBeDefined();
        expect(await play(createSession, spec, 25_000)).toEqual(spec.expect);
      });
    }
  });
}
