import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createSession, visit } from "passerby";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { pageApp } from "../helpers/serve.ts";
import { filesIn, newFolder, readTrace, targetsOf, traced } from "./traces.ts";

const app = pageApp("<main><h1>Users</h1><a href=/next>Next</a></main>");
const NOW = { timeout: 0 };

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const failureOf = (chain: Promise<unknown>) =>
  chain.then(
    () => expect.unreachable(),
    (error) => error,
  );

test("a failed step writes one file, and its message ends with the path", async () => {
  const folder = newFolder();
  const error = await failureOf(visit(app, "/", { trace: folder }).clickLink("Next").assertText("Orders", NOW));

  expect(filesIn(folder)).toEqual([expect.stringMatching(/writing\.test\.ts-\d+-\w{8}\.html$/)]);
  expect(error.message.split("\n").at(-1)).toBe(`  Trace: ${filesIn(folder)[0]}`);
  expect(error.stack).toContain(error.message);
  const { steps } = readTrace(filesIn(folder)[0]);
  expect(steps.map((step) => [step.title, step.error])).toEqual([
    ['visit("/")', undefined],
    ['clickLink("Next")', undefined],
    ['assertText("Orders", { timeout: 0 })', `AssertionError: ${error.message.replace(/\n {2}Steps: .*/s, "")}`],
  ]);
});

test("a session whose steps pass writes nothing, and asks for nothing more", async () => {
  const folder = newFolder();
  const paths = [];
  const styled = (request, response) => {
    paths.push(request.url);
    pageApp("<link rel=stylesheet href=/app.css><img src=/logo.png>")(request, response);
  };
  await (await visit(styled, "/", { trace: folder, browser: false })).close();
  expect([filesIn(folder), paths]).toEqual([[], ["/"]]);
});

test('when: "always" keeps one file up to date, though the session is never closed', async () => {
  const { session, trace } = traced(app);
  await session.visit("/");
  expect(trace().steps).toHaveLength(1);
  await session.clickLink("Next").assertPath("/next");
  expect(trace().steps).toHaveLength(3);
});

test("the trace of a session that goes on after a failure goes on too", async () => {
  const folder = newFolder();
  const session = await visit(app, "/", { trace: folder });
  await failureOf(session.clickLink("Missing", NOW));
  await session.clickLink("Next");
  expect(filesIn(folder).map((path) => readTrace(path).steps.length)).toEqual([3]);
});

test("sessions that fail on one line have a file each", async () => {
  const folder = newFolder();
  await Promise.all([1, 2, 3].map(() => failureOf(visit(app, "/", { trace: folder }).assertHas("h2", NOW))));
  expect(filesIn(folder)).toHaveLength(3);
});

test("a step has its time, its depth and the lines that led to it", async () => {
  const { session, trace } = traced(app);
  const helper = (scoped) => scoped.clickLink("Next"); // the helper
  await session.visit("/").within("main", (scoped) => helper(scoped));

  const [first, block, inner] = trace().steps;
  expect([first, block, inner].map(({ title, depth }) => [title, depth])).toEqual([
    ['visit("/")', 0],
    ['within("main")', 0],
    ['clickLink("Next")', 1],
  ]);
  expect(inner.start).toBeGreaterThan(first.start + first.milliseconds);
  expect(block.milliseconds).toBeGreaterThan(inner.milliseconds);
  expect(inner.source.map(({ code }) => code)).toEqual([
    'const helper = (scoped) => scoped.clickLink("Next");',
    'await session.visit("…").within("…", (scoped) => helper(scoped));',
  ]);
  expect(inner.source[0].place).toMatch(/^test.trace.writing\.test\.ts:\d+$/);
});

test("a failure in a block names the trace once, and marks the block too", async () => {
  const folder = newFolder();
  const printed = vi.spyOn(console, "error");
  const error = await failureOf(visit(app, "/", { trace: folder }).within("main", (main) => main.assertHas("h2", NOW)));
  expect(error.message.match(/Trace: /g)).toHaveLength(1);
  expect(readTrace(filesIn(folder)[0]).steps.map((step) => step.error !== undefined)).toEqual([false, true, true]);
  expect(printed).not.toHaveBeenCalled();
});

test("what the test itself throws in a step stays untouched, and the path is printed", async () => {
  const folder = newFolder();
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  const own = new Error("Mine");
  const throwing = () => Promise.reject(own);
  const error = await failureOf(visit(app, "/", { trace: folder }).within("main", (main) => main.pipe(throwing)));
  expect([error, error.message]).toEqual([own, "Mine"]);
  expect(printed.mock.calls).toEqual([[`Trace: ${filesIn(folder)[0]}`]]);
  expect(readTrace(filesIn(folder)[0]).steps.at(-1).error).toBe("Error: Mine");
});

test("a step without a page says why there is none", async () => {
  const folder = newFolder();
  await failureOf(createSession(app, { trace: folder }).clickLink("Next"));
  expect(readTrace(filesIn(folder)[0]).steps[0].after).toMatch(/^There is no page/);
});

test("a folder that cannot be written leaves the failure as it is, and fails no step that passes", async () => {
  const file = newFolder();
  writeFileSync(file, "");
  const folder = join(file, "inside");
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  const session = await visit(app, "/", { trace: { folder, when: "always" } });
  await session.clickLink("Next");
  expect(printed.mock.calls).toEqual([[expect.stringContaining(`Trace: not written to ${folder}: ENOTDIR`)]]);
  await expect(session.assertHas("h2", NOW)).rejects.toThrow(/^Expected "h2".*Trace: not written/s);
});

test("true writes to passerby-traces in the working directory", async () => {
  const cwd = dirname(newFolder());
  mkdirSync(cwd, { recursive: true });
  const before = process.cwd();
  process.chdir(cwd);
  onTestFinished(() => process.chdir(before));
  await failureOf(visit(app, "/", { trace: true }).assertHas("h2", NOW));
  expect(filesIn(join(cwd, "passerby-traces"))).toHaveLength(1);
});

test("PASSERBY_TRACE turns it on, and the option goes over that", async () => {
  const [folder, other] = [newFolder(), newFolder()];
  vi.stubEnv("PASSERBY_TRACE", folder);
  await failureOf(visit(app, "/").assertHas("h2", NOW));
  await visit(app, "/", { trace: { when: "always" } });
  expect((await failureOf(visit(app, "/", { trace: false }).assertHas("h2", NOW))).message).not.toContain("Trace");
  vi.stubEnv("PASSERBY_TRACE", "always");
  await visit(app, "/", { trace: other });
  vi.stubEnv("PASSERBY_TRACE", "0");
  expect((await failureOf(visit(app, "/").assertHas("h2", NOW))).message).not.toContain("Trace");
  expect([folder, other].map((each) => filesIn(each).length)).toEqual([2, 1]);
});

test.for([
  ["", "must be true, false, a folder or an object"],
  [{ when: "never" }, 'The option when of trace must be "failure" or "always"'],
  [{ foldr: "out" }, 'Did you mean "folder"?'],
])("the option %j is refused", ([trace, message]) => {
  expect(() => createSession(app, { trace } as object)).toThrow(message as string);
});

test.for([
  ["an ambiguity", (page) => page.clickButton("Save"), Array(120).fill("button")],
  ["an ambiguous scope", (page) => page.within("p", (inner) => inner.assertText("Save")), ["p", "p"]],
  ["an element that cannot be used", (page) => page.fillIn("Name", "Sam"), ["input"]],
])("the step that fails on %s outlines it", async ([, act, expected]: [string, (page) => unknown, string[]]) => {
  const markup = `<p>${"<button>Save</button>".repeat(120)}</p><p><input aria-label=Name disabled></p>`;
  const { session, trace } = traced(pageApp(markup), { timeout: 0 });
  await expect(act(session.visit("/"))).rejects.toThrow();
  expect(targetsOf(trace(), trace().steps[1].after)).toEqual(expected);
});
