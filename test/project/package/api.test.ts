import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { builtPackage } from "../../helpers/built.ts";

const printer = ts.createPrinter({ removeComments: true });
const print = (node: ts.Node, file: ts.SourceFile) => printer.printNode(ts.EmitHint.Unspecified, node, file);

function exportsOf(file: ts.SourceFile): string {
  const names = file.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => [...(exportClause as ts.NamedExports).elements])
    .map((specifier) => `    ${print(specifier, file)}`);
  return [`Entry point ${basename(file.fileName, ".d.cts")}:`, ...names.sort()].join("\n");
}

function declarationsOf(file: ts.SourceFile): string[] {
  return file.statements
    .filter((statement) => !ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement))
    .map((statement) => print(statement, file));
}

test("the exports, and every type that they reach, are those of the snapshot", { timeout: 60_000 }, async () => {
  const dist = join((await builtPackage({ types: true })).root, "dist");
  const files = readdirSync(dist, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".d.cts"))
    .sort()
    .map((name) => ts.createSourceFile(name, readFileSync(join(dist, name), "utf8"), ts.ScriptTarget.Latest));
  const entries = files.filter(({ fileName }) => !fileName.startsWith("chunks"));

  const api = [...entries.map(exportsOf), ...files.flatMap(declarationsOf).sort()];
  await expect(`${api.join("\n\n")}\n`).toMatchFileSnapshot("api.snapshot.txt");
});
