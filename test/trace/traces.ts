import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createSession, type SessionOptions, type Target } from "passerby";
import { expect, onTestFinished } from "vitest";
import type { Trace, View } from "../../src/trace/format.ts";

/** A folder that does not exist yet, and goes with the test. */
export function newFolder(): string {
  const parent = mkdtempSync(join(tmpdir(), "passerby-trace-"));
  onTestFinished(() => rmSync(parent, { recursive: true, force: true }));
  return join(parent, "traces");
}

export const filesIn = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];

export const readTrace = (path: string): Trace =>
  JSON.parse(/id="trace">(.*?)<\/script>/s.exec(readFileSync(path, "utf8"))[1]);

/** A session that always writes its trace, and the means to read that. */
export function traced(target: Target, options?: SessionOptions) {
  const folder = newFolder();
  const session = createSession(target, { trace: { folder, when: "always" }, ...options });
  onTestFinished(() => session.close());
  function path() {
    expect(filesIn(folder)).toHaveLength(1);
    return filesIn(folder)[0];
  }
  return { session, path, file: () => readFileSync(path(), "utf8"), trace: () => readTrace(path()) };
}

/** The text of a view's page, less that of its sheets. */
export function textOf({ trees }: Trace, view: View | string): string {
  const { nodes } = trees[(view as View).tree];
  return nodes.flatMap((node) => (node.length === 2 && nodes[node[0]][1] !== "style" ? node[1] : [])).join(" ");
}

/** The tags of the elements that a view outlines. */
export const targetsOf = ({ trees }: Trace, view: View | string): string[] =>
  (view as View).targets.map((position) => trees[(view as View).tree].nodes[position][1]);

/** A step's traffic in short, less the files that only a browser loads. */
export const trafficOf = ({ steps }: Trace, index: number) =>
  steps
    .at(index)
    .traffic.filter(({ kind }) => kind !== "file")
    .map((each) => ({ ...each, summary: each.summary.replace(/http:\/\/[^/]+/, "") }));
