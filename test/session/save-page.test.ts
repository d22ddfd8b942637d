import { chmod, mkdir, mkdtemp, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { visit } from "passerby";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { appWith, failureOf, navigationFailure } from "../helpers/faults.ts";
import { savedPage } from "../helpers/saved.ts";
import { pageApp } from "../helpers/serve.ts";

const FORM = `<form><label>Name <input name="name" value="Old"></label><label>Note <textarea name="note">Old</textarea></label>
  <label><input type="checkbox" name="a" checked> A</label><label><input type="checkbox" name="b"> B</label>
  <label>Race <select name="race"><option selected>Elf<option>Hobbit</select></label></form>`;

const POLICY = `<meta http-equiv="Content-Security-Policy" content="script-src 'none'">`;

let folder: string;
let pages: string;

beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), "passerby-test-"));
  // A name that a shell would split and expand.
  pages = join(folder, "a b; $(echo c) 'd' & #e");
  await mkdir(pages);
  vi.stubEnv("TMPDIR", pages).stubEnv("PATH", folder).stubEnv("CI", undefined);
});

afterEach(async () => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  await rm(folder, { recursive: true });
});

test("the saved page has the fields' current values, as text", async () => {
  const text = `"'></textarea><script>alert(1)</script><b id="injected">&amp;`;
  const session = await visit(pageApp(`${FORM}<pre>\n\nindented</pre>`), "/")
    .fillIn("Name", text)
    .fillIn("Note", `\n${text}`)
    .uncheck("A")
    .check("B")
    .select("Race", "Hobbit");
  const saved = await savedPage(session);
  expect(saved).toContain("<pre>\n\nindented</pre>");
  await visit(pageApp(saved), "/")
    .refuteHas("script, #injected")
    .assertHas("[name=name]", { value: text })
    .assertHas("[name=note]", { value: `\n${text}` })
    .assertHas("[name=a]", { checked: false })
    .assertHas("[name=b]", { checked: true })
    .assertHas("select", { selected: "Hobbit" });
  await session.assertHas("[name=name][value=Old]");
});

test("the saved page is UTF-8, runs no script, does not refresh, and takes its styles from the app", async () => {
  const head = `<meta charset="latin1"><meta http-equiv="refresh" content="5"><base href="/assets/">
    <script>run()</script><link rel="stylesheet" href="app.css">`;
  const saved = await savedPage(await visit(pageApp(`${head}<p onclick="run()">é`), "/users"));
  expect(saved.replace(/\n */g, "")).toBe(
    `<!DOCTYPE html><html><head><meta charset="utf-8">${POLICY}<base href="http://localhost/assets/">` +
      '<link rel="stylesheet" href="app.css"></head><body><p onclick="run()">é</p></body></html>',
  );
});

test.each([
  ["image/svg+xml", '<svg xmlns="http://www.w3.org/2000/svg" onload="run()"/>'],
  ["application/xhtml+xml", '<html xmlns="http://www.w3.org/1999/xhtml"><body onload="run()"/><head/></html>'],
  ["application/json", '{"name":"<img onload=run()>"}'],
])("a saved %s page forbids scripts before anything else", async (type, body) => {
  const { server } = appWith((_, response) => response.writeHead(200, { "content-type": type }).end(body));
  const saved = await savedPage(await visit(server, "/page"));
  expect(saved.replace(/^(<!DOCTYPE html>)?(<html><head>)?/, "").split("<base")[0]).toBe(
    `<meta charset="utf-8">${POLICY}`,
  );
});

test.skipIf(process.platform === "win32")("the opener gets one file: URL, and no shell sees it", async () => {
  for (const name of ["xdg-open", "open"]) {
    await writeFile(join(folder, name), `#!/bin/sh\nprintf '%s\\n' "$#" "$@" > "$0.arguments"\n`);
    await chmod(join(folder, name), 0o755);
  }
  await visit(pageApp("<title>$(echo); ../x</title><h1>Hello</h1>"), "/$(echo)").openBrowser();

  const log = join(folder, `${process.platform === "darwin" ? "open" : "xdg-open"}.arguments`);
  await vi.waitFor(async () => expect(await readFile(log, "utf8")).toMatch(/^1\nfile:.*\n$/), 20_000);
  const path = fileURLToPath((await readFile(log, "utf8")).split("\n")[1]);
  expect(dirname(dirname(path))).toBe(pages);
  expect(await readFile(path, "utf8")).toContain("<h1>Hello</h1>");
  expect((await stat(dirname(path))).mode & 0o077).toBe(0);
});

test.skipIf(process.platform === "win32")("without an opener, the error says where the page is", async () => {
  expect(await navigationFailure(visit(pageApp(""), "/").openBrowser())).toMatch(
    /^The page is saved at .*page\.html, but no browser could be started/,
  );
});

test("open: false prints the path", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await visit(pageApp("<h1>Hello</h1>"), "/").openBrowser({ open: false }).assertHas("h1");
  const path = log.mock.calls[0][0].replace("The page is saved at ", "");
  expect(await readFile(path, "utf8")).toContain("<h1>Hello</h1>");
});

test("what the option open throws reaches the test", async () => {
  const thrown = new Error("No display");
  expect(await failureOf(visit(pageApp(""), "/").openBrowser({ open: () => Promise.reject(thrown) }))).toBe(thrown);
});

test("under CI a forgotten openBrowser() fails, unless the test opens the page itself", async () => {
  vi.stubEnv("CI", "true");
  const session = await visit(pageApp("<h1>Hello</h1>"), "/");
  await expect(session.openBrowser()).rejects.toThrow(/left in a test that runs under CI/);
  expect(await readdir(pages)).toEqual([]);
  expect(await savedPage(session)).toContain("<h1>Hello</h1>");
});
