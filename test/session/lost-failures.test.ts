import { execFile } from "node:child_process";
import { mkdir, mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtPackage, repository } from "../helpers/built.ts";

const APP = 'const app = (_, response) => setTimeout(() => response.end("<!doctype html><p>Hi</p>"), 30);';
const LISTENER = 'process.on("unhandledRejection", () => {});';
const HELPER = (tag: string) =>
  `const helper = async () => { const s = await visit(app, "/"); await s.reloadPage(); await s.assertHas("${tag}"); };`;

/** Each is a test file that forgets something, and looks for a tag of its own name. */
const FORGOTTEN = {
  chain: 'test("x", () => { visit(app, "/").assertHas("chain"); });',
  listener: `${LISTENER} test("x", () => { visit(app, "/").assertHas("listener"); });`,
  concurrent: `test.concurrent("x", async () => { await visit(app, "/"); visit(app, "/").assertHas("concurrent"); });
    test.concurrent("y", async () => {});`,
  helper: `${HELPER("helper")} test("x", () => { helper(); });`,
  everything: `${LISTENER} ${HELPER("everything")} test.concurrent("x", async () => { helper(); }); test.concurrent("y", async () => {});`,
  hook: 'beforeAll(() => { visit(app, "/").assertHas("hook"); }); test("x", () => {});',
};
const WITH_MATCHERS = {
  matcher: 'test("x", () => { expect(visit(app, "/")).toHaveElement("matcher"); });',
  unheard: `${LISTENER} test("x", async () => { expect(await visit(app, "/")).toHaveElement("unheard"); });`,
};
const CAUGHT = `${LISTENER}
  test("caught", async () => {
    await visit(app, "/").assertHas("caught").catch(() => {});
    await expect(visit(app, "/").assertHas("caught")).rejects.toThrow();
    visit(app, "/").assertHas("caught").catch(() => {});
  });
  test.concurrent("caught beside another", async () => { try { await visit(app, "/").assertHas("caught"); } catch {} });
  test.concurrent("another", async () => { await visit(app, "/").assertHas("p").clickButton("No").catch((error) => {
    if (error.name !== "ElementError") throw error;
  }); });`;

/** Runs a runner in a new project that has passerby installed, and gives what it printed. */
async function run(files: Record<string, string>, ...command: string[]) {
  const project = await mkdtemp(join(tmpdir(), "passerby-lost-"));
  try {
    await mkdir(join(project, "node_modules"));
    await symlink((await builtPackage()).root, join(project, "node_modules/passerby"), "junction");
    await symlink(join(repository, "node_modules/vitest"), join(project, "node_modules/vitest"), "junction");
    for (const [name, text] of Object.entries({ ...files, "package.json": "{}" }))
      await writeFile(join(project, name), text);
    const inherited = Object.entries(process.env).filter(([name]) => !/^(VITEST|FORCE_COLOR)/.test(name));
    const options = { cwd: project, env: { ...Object.fromEntries(inherited), NO_COLOR: "1" } };
    return await new Promise<{ code: unknown; output: string }>((resolve) => {
      execFile(process.execPath, command, options, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, output: stdout + stderr }),
      );
    });
  } finally {
    await rm(project, { recursive: true });
  }
}

const filesOf = (head: string, extension: string, tests: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(tests).map(([name, text]) => [`${name}.test.${extension}`, `${head}\n${APP}\n${text}`]),
  );

const VITEST = join(repository, "node_modules/vitest/vitest.mjs");
const JEST = join(repository, "node_modules/jest/bin/jest.js");
const IMPORTS = 'import { beforeAll, expect, test } from "vitest"; import { visit } from "passerby";';

const RUNNERS = [
  { name: "Vitest alone", head: IMPORTS, tests: FORGOTTEN, command: [VITEST, "run"] },
  { name: "passerby/vitest", head: `${IMPORTS} import "passerby/vitest";`, command: [VITEST, "run"] },
  {
    name: "passerby/vitest in a vm pool",
    head: `${IMPORTS} import "passerby/vitest";`,
    command: [VITEST, "run", "--pool=vmThreads"],
  },
  {
    name: "passerby/vitest without isolation",
    head: `${IMPORTS} import "passerby/vitest";`,
    // The file that forgets runs last, as the smaller.
    tests: {
      first: `test("x", () => { visit(app, "/").assertHas("first"); }); // ${"-".repeat(999)}`,
      everything: FORGOTTEN.everything,
    },
    command: [VITEST, "run", "--no-isolate", "--maxWorkers=1"],
  },
  {
    name: "passerby/jest in workers",
    head: 'const { visit } = require("passerby"); require("passerby/jest");',
    command: [JEST, "--config", JSON.stringify({ transform: {}, workerIdleMemoryLimit: "4GB" })],
  },
];

describe.for(RUNNERS)(
  "$name",
  { timeout: 180_000 },
  ({ head, command, tests = { ...FORGOTTEN, ...WITH_MATCHERS } }) => {
    const extension = command[0] === JEST ? "js" : "mjs";

    test("reports every failure that nobody awaits", async () => {
      const { code, output } = await run(filesOf(head, extension, tests), ...command);
      expect(Object.keys(tests).filter((tag) => !output.includes(`nothing matches "${tag}"`))).toEqual([]);
      expect(code).toBe(1);
    });

    test("passes a test that catches its failures", async () => {
      expect(await run(filesOf(head, extension, { caught: CAUGHT }), ...command)).toMatchObject({ code: 0 });
    });
  },
);

test("node:test reports them too, and its mock timers stop no request", { timeout: 180_000 }, async () => {
  const head = 'import { before as beforeAll, test } from "node:test"; import { visit } from "passerby";';
  const mocked = ["{}", '{ apis: ["setImmediate"] }', '{ apis: ["setTimeout"] }'].map(
    (options) => `test('${options}', async ({ mock }) => {
      const form = (_, response) => response.end("<!doctype html><form method=post><button>Go</button></form>");
      const session = await visit(form, "/");
      mock.timers.enable(${options});
      await session.reloadPage().reloadPage().clickButton("Go").clickButton("Go");
    });`,
  );
  expect(await run(filesOf(head, "mjs", { mocked: mocked.join("\n") }), "--test")).toMatchObject({ code: 0 });
  const { listener, helper } = FORGOTTEN;
  const { code, output } = await run(filesOf(head, "mjs", { listener, helper }), "--test");
  expect([code, output]).toEqual([1, expect.stringMatching(/matches "helper".*matches "listener"/s)]);
});

test("under Bun a session is refused, with the reason", async () => {
  const script = 'process.versions.bun = "1.5.0"; require("passerby").createSession(() => {});';
  expect(await run({}, "-e", script)).toEqual({ code: 1, output: expect.stringContaining("do not run under Bun") });
});
