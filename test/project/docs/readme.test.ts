import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { builtPackage } from "../../helpers/built.ts";
import { readme } from "./pages.ts";

const block = (lang: string): string =>
  readme.tokens.filter((token) => token.type === "code").find((token) => token.lang === lang).text;

async function runTest(source: string) {
  const { root } = await builtPackage();
  const flags = ["--test-reporter=tap", "--input-type=module", "--eval", source];
  return spawnSync(process.execPath, flags, { cwd: root, encoding: "utf8" });
}

test("the README's first test passes", async () => {
  const { status, stdout } = await runTest(block("js"));
  expect(stdout).toContain("\nok 1 - greets by name");
  expect(status).toBe(0);
});

test("with a misspelt label it fails as the README shows", async () => {
  const { status, stdout } = await runTest(block("js").replace('fillIn("Name"', 'fillIn("Nmae"'));
  for (const line of block("text").split("\n")) expect(stdout).toContain(line);
  expect(status).toBe(1);
});
