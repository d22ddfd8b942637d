import { mkdtempSync } from "node:fs";
import { copyFile, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { repository } from "../../helpers/built.ts";
import { commitSource, createProject, install, packTarball, run, VERSIONS } from "./consumer.ts";

const scratch = mkdtempSync(join(tmpdir(), "passerby-install-"));
let tarball: string;

beforeAll(async () => {
  tarball = await packTarball(join(scratch, "packed"));
});

afterAll(() => rm(scratch, { recursive: true }));

const npx = (cwd: string, ...args: string[]) => run(cwd, "npx", "--no", "--", ...args);

/** Type-checks a file of fixtures/consumers/types as an ES module and as CommonJS, libraries included. */
async function typeCheck(project: string, name: string, ...flags: string[]): Promise<string> {
  const files = [`types/${name}.mts`, `types/${name}.cts`];
  for (const file of files) await copyFile(join(project, `types/${name}.ts`), join(project, file));
  const results = [];
  // One at a time, or the module augmentations of one would serve the other.
  for (const file of files) results.push(await npx(project, "tsc", "--strict", "--noEmit", ...flags, file));
  return results.join("");
}

describe("the tarball", () => {
  test("publint finds nothing", async () => {
    expect(await npx(repository, "publint", "--strict", tarball)).toContain("All good!");
  });

  test("are-the-types-wrong finds nothing", async () => {
    expect(await npx(repository, "attw", tarball)).toContain("No problems found");
  });
});

describe("the types of the matchers", () => {
  test("fit Vitest 5", async () => {
    const project = mkdtempSync(join(scratch, "vitest-5-"));
    await createProject(project);
    await install(project, tarball, "typescript", "@types/node@22", "vitest@5");
    expect(await typeCheck(project, "vitest", "--module", "nodenext")).toBe("");
  });

  test("reach @jest/globals where pnpm hoists nothing", async () => {
    const project = mkdtempSync(join(scratch, "pnpm-"));
    await createProject(project);
    await writeFile(join(project, "pnpm-workspace.yaml"), "hoist: false\nstrictDepBuilds: false\n");
    const { jest, typescript } = VERSIONS;
    const packages = [tarball, `jest@${jest}`, `@jest/globals@${jest}`, `typescript@${typescript}`, "@types/node@20"];
    await run(project, "npx", "--yes", "pnpm@10", "add", "--save-dev", ...packages);
    expect(await typeCheck(project, "jest", "--module", "nodenext")).toBe("");
  });
});

describe("the recorded cases", () => {
  test("pass on the installed build, as they do on the source", async () => {
    const project = mkdtempSync(join(scratch, "recorded-"));
    await createProject(project);
    await install(project, tarball);
    const config = join(project, "recorded.config.mjs");
    const entry = join(project, "node_modules/passerby/dist/index.mjs");
    const settings = {
      root: repository,
      resolve: { alias: { passerby: entry } },
      test: { include: ["test/drivers/*/conformance.test.ts"], testTimeout: 60_000 },
    };
    await writeFile(config, `export default ${JSON.stringify(settings)};`);
    expect(await npx(repository, "vitest", "run", "--config", config)).toMatch(/Test Files +3 passed \(3\)/);
  });
});

describe.for([
  { from: "npm pack", source: async () => tarball },
  { from: "a git URL", source: () => commitSource(join(scratch, "committed")) },
])("installed from $from", ({ source }) => {
  const project = mkdtempSync(join(scratch, "project-"));

  beforeAll(async () => {
    await createProject(project);
    await install(project, await source(), "ws", "typescript", "@types/node");
  });

  test("holds the build and the licences, and no source", async () => {
    const installed = join(project, "node_modules/passerby");
    const names = (await readdir(installed)).filter((name) => name !== "node_modules");
    expect(names.sort()).toEqual(["LICENSE", "README.md", "dist", "package.json"]);
    expect(await readFile(join(installed, "dist/THIRD-PARTY-LICENSES.md"), "utf8")).toContain("## parse5 ");
  });

  test("runs under node --test, with no other runner installed", async () => {
    const output = await run(project, "node", "--test", "--test-reporter=tap", "node/journey.test.mjs");
    expect(output).toContain("# pass 13\n");
  });

  test("does not bring playwright-core, and says how to get it when a browser is asked for", async () => {
    const script = `require("passerby").visit(() => {}, "/", { browser: true }).catch((error) => console.log(String(error)))`;
    expect(await run(project, "node", "--eval", script)).toContain("npm install --save-dev playwright-core");
  });

  test.for(["node16", "nodenext", "preserve"])("has types that need only Node's, under module %s", async (module) => {
    expect(await typeCheck(project, "core", "--module", module, "--target", "es2022", "--lib", "es2022")).toBe("");
  });

  describe("beside Jest", () => {
    beforeAll(() => install(project, "jest"));

    test.for(["journey", "fake-timers"])("runs jest/%s in CommonJS, without configuration", async (name) => {
      expect(await npx(project, "jest", `jest/${name}.test.js`)).toMatch(/Tests: +14 passed, 14 total/);
    });

    test("has types for the matchers", async () => {
      expect(await typeCheck(project, "jest", "--module", "nodenext")).toBe("");
    });
  });

  describe("beside Vitest", () => {
    beforeAll(() => install(project, "vitest", "jsdom"));

    test.for([
      ["journey", 14],
      ["jsdom", 15],
      ["fake-timers", 14],
    ])("runs vitest/%s", async ([name, count]) => {
      expect(await npx(project, "vitest", "run", `vitest/${name}.test.mjs`)).toContain(`${count} passed (${count})`);
    });

    test("runs several files in one worker without isolation", async () => {
      const files = [1, 2, 3].map((nth) => `vitest/shared-${nth}.test.mjs`);
      for (const file of files) await copyFile(join(project, "vitest/journey.test.mjs"), join(project, file));
      expect(await npx(project, "vitest", "run", "--no-isolate", "--maxWorkers=1", ...files)).toContain(
        "42 passed (42)",
      );
    });

    test("has types for the matchers and the fixture", async () => {
      expect(await typeCheck(project, "vitest", "--module", "nodenext")).toBe("");
    });
  });
});

test("the install that npm runs to build a git dependency brings no test tools", async () => {
  const clone = join(scratch, "clone");
  await run(scratch, "git", "clone", (await commitSource(join(scratch, "origin"))).replace("git+", ""), clone);
  await run(
    clone,
    "npm",
    "install",
    "--include=dev",
    "--include=peer",
    "--ignore-scripts",
    "--prefer-offline",
    "--no-audit",
  );
  const installed = await readdir(join(clone, "node_modules"));
  expect(installed).toContain("tsdown");
  expect(installed.filter((name) => /^(jest|vitest|playwright-core|express|@biomejs)$/.test(name))).toEqual([]);
});
