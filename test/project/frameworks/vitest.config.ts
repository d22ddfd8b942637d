import { defineConfig } from "vitest/config";
import { NO_TELEMETRY } from "../../../fixtures/frameworks/build.ts";
import base from "../../../vitest.config.ts";

// The frameworks are a package of their own and need a newer Node, so `npm test` leaves these out.
export default defineConfig({
  resolve: base.resolve,
  test: {
    include: ["test/project/frameworks/*.framework.ts"],
    env: NO_TELEMETRY,
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 600_000,
  },
});
