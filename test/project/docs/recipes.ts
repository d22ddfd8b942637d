import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { app } from "../../../fixtures/recipes/app.js";
import { builtPackage, repository } from "../../helpers/built.ts";
import { serve } from "../../helpers/serve.ts";
import { manual } from "./pages.ts";

const { tokens } = manual.find(({ name }) => name === "docs/recipes.md");

const RECIPES = tokens.flatMap((token, index) =>
  token.type === "code" && token.lang === "ts"
    ? {
        task: tokens
          .slice(0, index)
          .findLast(({ type }) => type === "heading")
          .raw.trim(),
        code: token.text,
      }
    : [],
);

/** Runs each recipe of the manual in a process of its own: those that use a browser, or the others. */
export function testRecipes(withBrowser: boolean) {
  test.for(RECIPES.filter(({ code }) => code.includes("browser:") === withBrowser))("$task", async ({ code }) => {
    const folder = await mkdtemp(join((await builtPackage()).root, "recipe-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    const source = code
      .replace("./app.js", String(new URL("../../../fixtures/recipes/app.js", import.meta.url)))
      .replace("http://localhost:4002", await serve(app));
    const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
    await writeFile(join(folder, "recipe.mjs"), ts.transpile(source, compilerOptions));
    const flags = ["--test-reporter=tap", join(folder, "recipe.mjs")];
    const { stdout } = await promisify(execFile)(process.execPath, flags, { cwd: repository }).catch((error) => error);
    expect(stdout).toContain("\n# pass 1\n# fail 0\n");
  });
}
