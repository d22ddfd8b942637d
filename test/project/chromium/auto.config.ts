import { defineConfig } from "vitest/config";
import base from "../../../vitest.config.ts";

// The tests of the steps and the example apps, unchanged, in sessions that go to a browser where they need one.
export default defineConfig({
  resolve: base.resolve,
  test: {
    ...base.test,
    include: [
      "test/auto-tab/*.browser.ts",
      "test/session/steps/*.test.ts",
      "test/trace/{traffic,secrets}.test.ts",
      "test/drivers/live/liveviewjs.test.ts",
      "fixtures/{example,htmx-contacts,liveviewjs}/**/*.test.ts",
    ],
    env: { PASSERBY_BROWSER: "auto" },
    testTimeout: 120_000,
  },
});
