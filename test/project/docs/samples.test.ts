import { join } from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { builtPackage, repository } from "../../helpers/built.ts";
import { type Page, pages } from "./pages.ts";

/** What a sample may use without saying where it comes from. */
const SURROUNDINGS = `
declare const app: import("passerby").Target;
declare const session: import("passerby").Session;
// These frameworks are installed apart, by the tests that run their recipes.
declare module "@nestjs/core";
declare module "next";
declare module "react-router";
declare module "*/app.module.js";
declare module "*/app.js" {
  export const app: import("passerby").Target;
  export const outbox: { to: string; html: string }[];
}`;

/** A page's samples by file name. Blank lines in front make a sample's line numbers those of its page. */
function samplesOf({ path, markdown, tokens }: Page): [string, string][] {
  const fences = [...markdown.matchAll(/```(?:ts|typescript)\b/g)];
  return tokens
    .filter((token) => token.type === "code" && /^(ts|typescript)\b/.test(token.lang ?? ""))
    .map((token, index) => {
      const lineOfFence = markdown.slice(0, fences[index].index).split("\n").length;
      return [`${path}.${index + 1}.mts`, "\n".repeat(lineOfFence) + token.text];
    });
}

const mistaken = join(repository, "docs/mistaken.mts");
const surroundings = join(repository, "docs/surroundings.d.ts");
const files = new Map([
  ...pages.flatMap(samplesOf),
  [surroundings, SURROUNDINGS],
  [mistaken, 'import { visit } from "passerby";\nvisit(app, "/").clickLnik("Users");\nsession.nothing;'],
]);
let program: ts.Program;

beforeAll(async () => {
  const { root } = await builtPackage({ types: true });
  const options: ts.CompilerOptions = {
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2024.d.ts", "lib.esnext.disposable.d.ts"],
    strict: true,
    noEmit: true,
    paths: { passerby: [join(root, "dist/index.d.mts")], "passerby/*": [join(root, "dist/*.d.mts")] },
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => files.get(name) ?? ts.sys.readFile(name);
  program = ts.createProgram([...files.keys()], options, host);
});

function errorsIn(name: string): string[] {
  const file = program.getSourceFile(name) as ts.SourceFile;
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((error) => {
    const { line } = file.getLineAndCharacterOfPosition(error.start ?? 0);
    return `line ${line + 1}: ${ts.flattenDiagnosticMessageText(error.messageText, "\n")}`;
  });
}

test.for(pages.filter((page) => samplesOf(page).length > 0))("the samples in $name type-check", (page) => {
  expect(samplesOf(page).flatMap(([name]) => errorsIn(name))).toEqual([]);
});

test("a mistake in a sample is found", () => {
  expect(errorsIn(mistaken)).toEqual([
    expect.stringContaining("line 2: Property 'clickLnik' does not exist on type 'Chain'"),
    expect.stringContaining("line 3: Property 'nothing' does not exist on type 'Session'"),
  ]);
});
