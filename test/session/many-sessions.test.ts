import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { builtPackage } from "../helpers/built.ts";

const script = fileURLToPath(new URL("many-sessions.mjs", import.meta.url));

const KINDS = ["static", "live"].flatMap((page) =>
  ["url", "in-process"].flatMap((target) => [`${page},${target},closed`, `${page},${target},unclosed`]),
);

/** Compiled code grows by about 2 MB. One kind of session that stayed in memory would add more than 6. */
const SLACK_BYTES = 4_000_000;

test("5,000 sessions of every kind, closed or not, leave memory and handles flat, and let the process end", async () => {
  const { esm } = await builtPackage();
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [
    "--expose-gc",
    script,
    esm,
    "5000",
    ...KINDS,
  ]);
  const { before, after } = JSON.parse(stdout);

  expect(stderr).toBe("");
  expect(after.bytes - before.bytes).toBeLessThan(SLACK_BYTES);
  expect(after.connections).toBe(0);
  expect(after.handles).toBeLessThanOrEqual(before.handles);
}, 300_000);
