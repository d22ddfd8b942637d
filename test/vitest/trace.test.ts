import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { repository } from "../helpers/built.ts";
import { newFolder, readTrace } from "../trace/traces.ts";

test("sessionFixture attaches each trace to its test, whole", async () => {
  const folder = newFolder();
  const script = `
    import { writeFileSync } from "node:fs";
    import { startVitest } from "vitest/node";
    const folder = process.env.PASSERBY_TRACE;
    const vitest = await startVitest("test", [], { watch: false, include: ["**/trace.child.ts"], attachmentsDir: folder + "/attached" });
    const tests = [...vitest.state.getTestModules()[0].children.allTests()].map((test) => [
      ...test.annotations().map(({ attachment }) => attachment.path),
      ...test.artifacts().flatMap(({ attachments }) => attachments.map(({ path }) => path)),
    ]);
    writeFileSync(folder + "/report.json", JSON.stringify(tests));
    process.exit(0);`;
  const { stderr } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], {
    cwd: repository,
    env: { ...process.env, NO_COLOR: "1", PASSERBY_TRACE: folder },
  });

  const attached = JSON.parse(readFileSync(join(folder, "report.json"), "utf8")).map((paths) =>
    paths.map(readTrace).map(({ title, steps, failure }) => [title, steps.length, failure]),
  );
  expect(attached).toEqual([
    [],
    [["passes, and is always traced", 2, undefined]],
    [["fails in a step", 2, undefined]],
    [["fails outside a step", 1, expect.stringContaining("expected '/' to be '/orders'")]],
  ]);
  expect(stderr).toContain(`The trace of "fails outside a step" is at ${folder}`);
}, 120_000);
