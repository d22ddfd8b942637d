import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

test("right uses compile and wrong uses do not", { timeout: 180_000 }, () => {
  const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, "--project", import.meta.dirname], {
    encoding: "utf8",
  });
  expect({ status, output: stdout + stderr }).toEqual({ status: 0, output: "" });
});
