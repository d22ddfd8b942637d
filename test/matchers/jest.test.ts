import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { builtPackage } from "../support/built.ts";

test.each([true, false])(
  "passerby/jest registers the matchers with injectGlobals: %s",
  { timeout: 120_000 },
  async (injectGlobals) => {
    const { root, cjs } = await builtPackage();
    const config = {
      rootDir: import.meta.dirname,
      testRegex: "jest\\.child\\.cjs$",
      moduleNameMapper: { "^passerby$": cjs, "^passerby/jest$": join(root, "dist/jest.cjs") },
      transform: {},
      injectGlobals,
    };
    const jest = fileURLToPath(import.meta.resolve("jest/bin/jest"));
    const { status, stderr } = spawnSync(process.execPath, [jest, "--no-color", "--config", JSON.stringify(config)], {
      encoding: "utf8",
    });
    expect(stderr).toMatch(/Tests: +1 passed, 1 total/);
    expect(status).toBe(0);
  },
);
