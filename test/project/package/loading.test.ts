import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "vitest";
import manifest from "../../../package.json" with { type: "json" };
import { builtPackage, repository } from "../../helpers/built.ts";

let root: string;

beforeAll(async () => {
  ({ root } = await builtPackage({ types: true }));
});

/** Runs an ES module that also has `require`, and gives the JSON that it prints. */
async function evaluate(script: string) {
  const prelude = 'const require = (await import("node:module")).createRequire(process.cwd() + "/");';
  const flags = ["--input-type=module", "--eval", prelude + script];
  return JSON.parse((await promisify(execFile)(process.execPath, flags, { cwd: root })).stdout);
}

const builtFiles = (extension: string) =>
  readdirSync(join(root, "dist"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension))
    .map((name) => readFileSync(join(root, "dist", name), "utf8"));

/** The packages whose code these built files hold, by the bundler's own marks. */
const bundledIn = (files: string[]) =>
  files.flatMap((code) => code.match(/(?<=^\/\/#region .*node_modules\/)(@[^/]+\/)?[^/]+/gm) ?? []);

const ENTRIES = ["passerby", "passerby/query", "passerby/html", "passerby/xml", "passerby/jest"];

test("import and require give the very same exports", async () => {
  const differences = await evaluate(`
    const differences = [];
    for (const entry of ${JSON.stringify(ENTRIES)}) {
      const [esm, cjs] = [await import(entry), require(entry)];
      for (const name of Object.keys({ ...esm, ...cjs })) if (esm[name] !== cjs[name]) differences.push([entry, name]);
    }
    console.log(JSON.stringify(differences));`);
  expect(differences).toEqual([]);
});

test("a plain page loads nothing that only rarer features need", async () => {
  const loaded: string[] = await evaluate(`
    const { visit } = require("passerby");
    const { link } = require("passerby/query");
    const app = (_, response) => response.setHeader("content-type", "text/html; charset=utf-8").end("<a href=/>Home</a>");
    await visit(app, "/").click(link("Home"));
    console.log(JSON.stringify(Object.keys(require.cache)));`);
  const own = loaded.filter((path) => path.startsWith(root)).map((path) => readFileSync(path, "utf8"));
  const packages = [...loaded.map((path) => path.match(/.*node_modules.([^/\\]+)/)?.[1]), ...bundledIn(own)];

  expect(packages).toEqual(expect.arrayContaining(["undici", "parse5"]));
  expect(loaded.filter((path) => /undici.index/.test(path))).toEqual([]);
  const rare = [
    "xpath",
    "slimdom",
    "aria-query",
    "mime-types",
    "content-disposition",
    "@exodus/bytes",
    "css-tree",
    "acorn",
    "playwright-core",
  ];
  expect(rare.filter((name) => packages.includes(name))).toEqual([]);

  const sources = own.flatMap((code) => code.match(/(?<=^\/\/#region .*src\/).*/gm) ?? []);
  expect(sources).toContain("session/session.ts");
  const optional = /^(auto-tab|browser-tab|css|trace|drivers\/(htmx|turbo|live|stylesheets))\//;
  expect(sources.filter((path) => optional.test(path) && !path.endsWith("/detect.ts"))).toEqual([]);
});

test("a session that is never handed over loads no Playwright", async () => {
  const loaded: string[] = await evaluate(`
    const app = (_, response) => response.end("<!doctype html><script>track()</script><a href=/>Home</a>");
    await require("passerby").visit(app, "/", { browser: "auto" }).clickLink("Home").refuteText("Error");
    console.log(JSON.stringify(Object.keys(require.cache)));`);
  expect(loaded.filter((path) => /auto-tab|browser-tab|playwright/.test(path))).toEqual([
    expect.stringContaining("auto-tab"),
  ]);
});

test("the build loads exactly the packages that package.json declares", () => {
  const loads = /(?:^\S.* = require\(|lazyRequire\(|^import .* from )"((?:@[^/"]+\/)?[^./"][^/"]*)/gm;
  const code = [...builtFiles(".cjs"), ...builtFiles(".d.cts")].join("\n");
  const names = new Set([...code.matchAll(loads)].map(([, name]) => name).filter((name) => !isBuiltin(name)));
  const peers = ["vitest", "@jest/globals", "playwright-core"];
  expect([...names].sort()).toEqual([...Object.keys(manifest.dependencies), ...peers].sort());
});

test("every bundled package has its licence in the notices", () => {
  const notices = readFileSync(join(root, "dist/THIRD-PARTY-LICENSES.md"), "utf8");
  const bundled = new Set(bundledIn(builtFiles(".cjs")));
  expect(bundled).toContain("parse5");
  expect([...bundled].filter((name) => !notices.includes(`\n## ${name} `))).toEqual([]);
  expect(notices).toContain(readFileSync(join(repository, "node_modules/parse5/LICENSE"), "utf8").trim());
});

test("the lock file names no registry", () => {
  const { packages } = JSON.parse(readFileSync(join(repository, "package-lock.json"), "utf8"));
  expect(Object.keys(packages).filter((name) => "resolved" in packages[name] && !packages[name].link)).toEqual([]);
});
