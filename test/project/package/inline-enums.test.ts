import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { builtPackage } from "../../helpers/built.ts";

let files: ts.SourceFile[];

beforeAll(async () => {
  const dist = join((await builtPackage()).root, "dist");
  files = readdirSync(dist, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".cjs"))
    .map((name) => ts.createSourceFile(name, readFileSync(join(dist, name), "utf8"), ts.ScriptTarget.Latest, true));
});

function nodesOf(node: ts.Node, found: ts.Node[] = []) {
  found.push(node);
  node.forEachChild((child) => void nodesOf(child, found));
  return found;
}

/** The numeric enums of a file, found by their syntax and not by its layout: `E[E["A"] = 0] = "A"` in `(function (E) {…})(NAME || …)`. */
function enumsOf(nodes: ts.Node[]) {
  const calls = nodes
    .filter(ts.isCallExpression)
    .filter((call) => /^\(function\(\S+\) \{\s+\S+\[\S+\["\w+"\] = -?\d/.test(call.getText()));
  return new Set(calls.map((call) => (call.arguments[0] as ts.BinaryExpression).left.getText()));
}

test("the parser's enums are written as numbers", () => {
  const nodes = files.map((file) => nodesOf(file)).find((each) => enumsOf(each).has("TAG_ID"));
  const enums = enumsOf(nodes);
  const reads = nodes.filter((node) => ts.isPropertyAccessExpression(node) && enums.has(node.expression.getText()));
  expect([...enums]).toEqual(expect.arrayContaining(["CODE_POINTS", "InsertionMode", "TokenType"]));
  expect(reads.map((node) => node.getText())).toEqual([]);
});

test("nothing else has the name of an inlined enum, since the rewriting knows no scopes", () => {
  for (const nodes of files.map((file) => nodesOf(file))) {
    const enums = enumsOf(nodes);
    const declarations = nodes.filter((node) => ts.isVariableDeclaration(node) || ts.isParameter(node));
    // Each is declared as a variable, and at most once more as the parameter of its own function.
    const others = declarations.filter(
      (node) =>
        enums.has(node.name.getText()) &&
        !ts.isSourceFile(node.parent.parent.parent) &&
        !(ts.isParameter(node) && enumsOf([node.parent.parent.parent]).size > 0),
    );
    expect(others.map((node) => node.getText())).toEqual([]);
  }
});

test("no string has been rewritten", () => {
  const texts = files
    .flatMap((file) => nodesOf(file))
    .filter((node) => ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node));
  expect(texts.map((node) => node.text).filter((text) => /(?<![\w$.])\(-?\d+\)/.test(text))).toEqual([]);
});
