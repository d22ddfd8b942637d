import { defineConfig } from "vitest/config";
import base from "../../../vitest.config.ts";

// The tests of the simulated tab that hold for any tab, unchanged, and those of the browser tab alone.
export default defineConfig({
  resolve: base.resolve,
  test: {
    ...base.test,
    include: [
      "test/browser-tab/*.browser.ts",
      "test/session/steps/*.test.ts",
      "test/default-actions/targets.test.ts",
      "test/trace/{traffic,secrets}.test.ts",
      "test/drivers/http/conformance.test.ts",
      "test/drivers/live/liveviewjs.test.ts",
      "fixtures/{example,htmx-contacts,liveviewjs}/**/*.test.ts",
    ],
    env: { PASSERBY_BROWSER: "chromium" },
    testTimeout: 120_000,
  },
});
