import { execFile } from "node:child_process";
import { mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { builtPackage, repository } from "../helpers/built.ts";
import { pageApp, serve } from "../helpers/serve.ts";

const SLOW = 120_000;
const APP = 'const app = (_, response) => setImmediate(() => response.end("<!doctype html><main><p>Hi</p></main>"));';

let built;
beforeAll(async () => {
  built = await builtPackage();
}, SLOW);

/** Runs Node outside of this test run, until it ends by itself. */
function node(args: string[], cwd = built.root) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(VITEST|FORCE_COLOR)/.test(name));
  const env = { ...Object.fromEntries(inherited), NO_COLOR: "1" };
  return new Promise<{ code: unknown; output: string }>((resolve) => {
    execFile(process.execPath, args, { cwd, env, timeout: SLOW - 10_000 }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, output: stdout + stderr }),
    );
  });
}

const script = (source: string) =>
  node(["--input-type=module", "-e", `import { visit } from "passerby";\n${APP}\n${source}`]);

describe("a Node process", { timeout: SLOW }, () => {
  test.each([
    ["a chain", 'visit(app, "/").assertHas("table").assertHas("p");'],
    ["a block", 'visit(app, "/").within("main", (main) => { main.assertHas("table"); });'],
    ["a block on its own chain", 'const chain = visit(app, "/").pipe(() => { chain.assertHas("table"); });'],
    ["a chain before an awaited one", 'const s = await visit(app, "/"); s.assertHas("table"); await s.assertHas("p");'],
  ])("fails on %s that nobody awaits", async (_, source) => {
    expect(await script(source)).toEqual({ code: 1, output: expect.stringContaining('Expected "table"') });
  });

  test("ends although its sessions were never closed", async () => {
    const origin = await serve(pageApp("<p>Hi</p>"));
    const result = await script(`
      const options = { requestTimeout: 2 ** 30 };
      globalThis.kept = [await visit(app, "/", options), await visit("${origin}", "/", options)];
      await new Promise(setImmediate);
      console.log(process.getActiveResourcesInfo().filter((kind) => /TCP|Timeout/.test(kind)));`);
    expect(result).toEqual({ code: 0, output: "[]\n" });
  });
});

describe("a Vitest run", () => {
  const SPEC = `
test("in a chain", () => visit(app, "/")
  .assertHas("p")
  .assertHas("h1")
  .assertHas("main"));
test("in within", () => visit(app, "/").within("main", (main) => {
  main.clickLink("Home");
}));
const signIn = (session) => session
  .fillIn("Email", "x");
test("in pipe", () => visit(app, "/").pipe(signIn));
test("wrong call", () => visit(app, "/")
  .refuteHas("a >"));
test("ends with a forgotten chain", () => {
  visit((_, response) => setTimeout(() => app(_, response), 200), "/").assertHas("table");
});`;

  let output = "";
  beforeAll(async () => {
    const root = await mkdtemp(join(tmpdir(), "passerby-run-"));
    try {
      await symlink(join(repository, "node_modules"), join(root, "node_modules"), "junction");
      const head = `import { test } from "vitest"; import { visit } from "${built.esm}"; ${APP}`;
      await writeFile(join(root, "user.test.mjs"), head + SPEC);
      await writeFile(
        join(root, "vitest.config.mjs"),
        "export default { cacheDir: 'cache', test: { testTimeout: 60000 } };",
      );
      ({ output } = await node([join(repository, "node_modules/vitest/vitest.mjs"), "run"], root));
    } finally {
      await rm(root, { recursive: true });
    }
  }, SLOW);

  test("reports a chain that its last test left running", () => {
    expect(output).toMatch(/Unhandled Rejection.*\nAssertionError: Expected "table"/);
    expect(output).toMatch(/Errors {2}1 error/);
  });

  test.each([
    ["a chain", '.assertHas("h1")'],
    ["within", '.clickLink("Home");'],
    ["pipe", '.fillIn("Email", "x");'],
    ["a wrong call", '.refuteHas("a >"));'],
  ])("points its code frame at the step that failed in %s", (_, call) => {
    const lines = output.split("\n");
    const marked = lines.flatMap((line, index) =>
      /^\s+\|\s+\^$/.test(line) ? lines[index - 1].slice(line.length - 2) : [],
    );
    expect(marked).toContain(call);
  });
});
