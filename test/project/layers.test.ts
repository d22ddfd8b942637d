import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { repository } from "../helpers/built.ts";

/** The rows of the table in docs/architecture.md, from the top. */
const LAYERS = readFileSync(join(repository, "docs/architecture.md"), "utf8")
  .split(/^## /m)
  .find((section) => section.startsWith("Layout"))
  .match(/^\| `[^|]+/gm)
  .map((row) => row.match(/[\w-]+(?=\/)/g));

/** Those of these imports, each from a folder of `src/` to another, that the linter accepts. */
function accepted(imports: string[][]) {
  const root = mkdtempSync(join(tmpdir(), "passerby-layers-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const name of ["biome.json", "biome.layers.json", ".gitignore"])
    copyFileSync(join(repository, name), join(root, name));
  imports.forEach(([from, to], index) => {
    const file = join(root, "src", from, `case-${index}.ts`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `export type { Thing } from "${"../".repeat(from.split("/").length)}${to}/thing.ts";\n`);
  });
  const biome = join(repository, "node_modules/@biomejs/biome/bin/biome");
  const flags = ["lint", "--reporter=github", "--max-diagnostics=none", "src"];
  const { stdout } = spawnSync(process.execPath, [biome, ...flags], { cwd: root, encoding: "utf8" });
  const refused = new Set(stdout.match(/(?<=noRestrictedImports,file=\S*case-)\d+/g).map(Number));
  return imports.filter((_, index) => !refused.has(index));
}

test("the manual lists every folder of the source", () => {
  const folders = readdirSync(join(repository, "src")).filter((name) => !name.endsWith(".ts"));
  expect(LAYERS.flat().sort()).toEqual(folders.sort());
});

test("the linter refuses an import from a folder above or beside", () => {
  const upward = LAYERS.flatMap((layer, depth) =>
    layer.flatMap((from) =>
      LAYERS.slice(0, depth + 1)
        .flat()
        .flatMap((to) => (to === from ? [] : [[`${from}/inner`, to]])),
    ),
  );
  expect(accepted([...upward, ["session", "dom"]])).toEqual([["session", "dom"]]);
});

test("the linter keeps steps to the interface of a tab", () => {
  const targets = ["tab", "simulated-tab", "drivers/live", "default-actions", "net/client", "net/cookies"];
  expect(accepted(targets.map((to) => ["session/steps", to]))).toEqual([["session/steps", "tab"]]);
});
