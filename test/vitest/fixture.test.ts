import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";

const child = join(import.meta.dirname, "fixture.child.ts");
const folder = mkdtempSync(join(tmpdir(), "passerby-fixture-"));
let run;
let results;

beforeAll(() => {
  const script = `
    import { startVitest } from "vitest/node";
    await startVitest("test", [], { watch: false, include: ["**/fixture.child.ts"], reporters: ["default", "json"], outputFile: process.argv[1] });`;
  const report = join(folder, "report.json");
  run = spawnSync(process.execPath, ["--input-type=module", "-e", script, report], {
    cwd: fileURLToPath(new URL("../..", import.meta.url)),
    env: { ...process.env, NO_COLOR: "1", TMPDIR: folder, TEMP: folder },
    encoding: "utf8",
  });
  const [{ assertionResults }] = JSON.parse(readFileSync(report, "utf8")).testResults;
  results = Object.fromEntries(assertionResults.map((result) => [result.title, result]));
}, 120_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("each test gets a new session, which finishes its steps and is closed", () => {
  expect(Object.values(results).map(({ status }) => status)).toEqual([
    "passed",
    "passed",
    "passed",
    "failed",
    "failed",
  ]);
  expect(run.stderr).not.toContain("Unhandled");
});

test("a failed test's last page, if it has one, is saved and named", () => {
  const saved = [...run.stderr.matchAll(/The last page of "(.+)" is saved at (.+)/g)];
  expect(saved.map(([, title]) => title)).toEqual(["fails in a matcher"]);
  expect(readFileSync(saved[0][2], "utf8")).toContain('value="Sam"');
  expect(run.stderr).not.toContain("could not be saved");
});

test.for([
  ["fails in a matcher", "line of the matcher"],
  ["fails with a wrong call", "line of the wrong call"],
])("a test that %s is reported at its own line", ([title, marker]) => {
  const line =
    readFileSync(child, "utf8")
      .split("\n")
      .findIndex((text) => text.endsWith(marker)) + 1;
  const frames = results[title].failureMessages[0].match(/^ +at .*/gm);
  expect(frames.find((frame) => !/node_modules|node:internal/.test(frame))).toContain(`fixture.child.ts:${line}:`);
});
