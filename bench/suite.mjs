// What a user waits for: whole runs of a test runner, which starts each file cold.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "tsdown";
import { median } from "./measure.mjs";

const FILES = 8;
const TESTS = 5;
const ROUNDS = 5;

const at = (path) => fileURLToPath(new URL(path, import.meta.url));
const project = at(".suite");

/** What a file loads, and what gives the flow of one test. The first costs only what the runner and the app do. */
const CONTESTANTS = {
  nothing: ["app", "async () => async () => {}"],
  floor: ["floor", "flow"],
  passerby: ["passerby", "flowInProcess"],
  "supertest with cheerio": ["supertest", "withSupertest"],
};

const vitest = (...flags) => ({
  header: 'import { test } from "vitest";',
  command: [at("../node_modules/vitest/vitest.mjs"), "run", "--maxWorkers=2", ...flags],
});
const RUNNERS = {
  Vitest: vitest(),
  "Vitest with --no-isolate": vitest("--no-isolate"),
  Jest: { header: "", command: [at("../node_modules/jest/bin/jest.js"), "--maxWorkers=2"] },
  "node --test": { header: 'import { test } from "node:test";', command: ["--test", "--test-concurrency=2"] },
};

/** Runners treat what is installed otherwise than a project's own code, so passerby and the contestants are packages here. */
async function createProject() {
  const installed = join(project, "node_modules");
  rmSync(project, { recursive: true, force: true });
  for (const name of ["dist", "package.json"])
    cpSync(at(`../${name}`), join(installed, "passerby", name), { recursive: true });
  for (const [file] of Object.values(CONTESTANTS)) {
    await build({
      config: false,
      entry: at(`${file}.mjs`),
      outDir: join(installed, "contestants", file),
      format: ["cjs", "esm"],
      logLevel: "silent",
      deps: { neverBundle: [/^[\w@]/] },
      plugins: [
        {
          name: "installed",
          resolveId: (id) => (id.endsWith("/dist/index.mjs") ? { id: "passerby", external: true } : null),
        },
      ],
    });
  }
  writeFileSync(join(project, "package.json"), JSON.stringify({ jest: { transform: {} } }));
  writeFileSync(join(project, "vitest.config.mjs"), "export default {};");
}

function writeTests({ header }, [file, flow]) {
  const module = `contestants/${file}/${file}`;
  const loading = header
    ? `${header} import * as contestant from "${module}.mjs";`
    : `const contestant = require("${module}.cjs");`;
  const start = /^\w+$/.test(flow) ? `contestant.${flow}` : flow;
  const source = `${loading} let run;
    for (let n = 0; n < ${TESTS}; n++) test("flow " + n, async () => (await (run ??= (${start})()))());`;
  rmSync(join(project, "test"), { recursive: true, force: true });
  mkdirSync(join(project, "test"));
  for (let n = 0; n < FILES; n++) writeFileSync(join(project, "test", `${n}.test.${header ? "mjs" : "js"}`), source);
}

/** Milliseconds of CPU time, of the runner and all its workers. */
function cpuTime({ command }) {
  const script = 'TIMEFORMAT="%U %S"; { time "$@" >run.log 2>&1; } 2>time.log';
  execFileSync("bash", ["-c", script, "-", process.execPath, ...command], { cwd: project });
  const [user, system] = readFileSync(join(project, "time.log"), "utf8").split(" ");
  return 1000 * (Number(user) + Number(system));
}

/** By runner: the CPU time that each contestant adds to a file, and that as a multiple of what the floor adds. */
export async function* raceSuites() {
  await createProject();
  for (const [name, runner] of Object.entries(RUNNERS)) {
    const rounds = Array.from({ length: ROUNDS }, () => {
      const [nothing, ...others] = Object.values(CONTESTANTS).map((contestant) => {
        writeTests(runner, contestant);
        return cpuTime(runner);
      });
      return others.map((time) => (time - nothing) / FILES);
    });
    const results = Object.keys(CONTESTANTS)
      .slice(1)
      .map((contestant, index) => [
        index === 0 ? contestant : `a file under ${name}: ${contestant}`,
        {
          value: median(rounds.map((added) => added[index])),
          ratio: median(rounds.map((added) => added[index] / added[0])),
        },
      ]);
    yield Object.fromEntries(results);
  }
}
