import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { builtPackage } from "../helpers/built.ts";

async function runJest(file: string, options: object, ...flags: string[]) {
  const { root, cjs } = await builtPackage();
  const config = {
    rootDir: import.meta.dirname,
    testMatch: [`**/${file}`],
    moduleNameMapper: { "^passerby$": cjs, "^passerby/jest$": join(root, "dist/jest.cjs") },
    transform: {},
    ...options,
  };
  const jest = fileURLToPath(import.meta.resolve("jest/bin/jest"));
  return spawnSync(process.execPath, [jest, "--no-color", "--config", JSON.stringify(config), ...flags], {
    encoding: "utf8",
  });
}

test.each([true, false])(
  "passerby/jest registers the matchers with injectGlobals: %s",
  { timeout: 120_000 },
  async (injectGlobals) => {
    const { status, stderr } = await runJest("jest.child.cjs", { injectGlobals });
    expect(stderr).toMatch(/Tests: +1 passed, 1 total/);
    expect(status).toBe(0);
  },
);

test("with passerby/jest, a chain that nobody awaits fails its test, also in a worker", {
  timeout: 120_000,
}, async () => {
  // A memory limit makes Jest use a worker even for one file.
  const { status, stderr } = await runJest("forgotten.child.cjs", { workerIdleMemoryLimit: "4GB" });
  expect(stderr).toMatch(/Tests: +1 failed, 1 total/);
  expect(stderr).toContain('nothing matches "h2"');
  expect(status).toBe(1);
});
