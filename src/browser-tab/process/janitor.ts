import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Each line of its input replaces its orders, which it carries out when that input ends. */
const PROGRAM = `let input = "";
process.stdin.on("data", (chunk) => (input += chunk)).on("close", () => {
  const { pid, folders } = JSON.parse(input.trim().split("\\n").at(-1));
  try { if (pid) process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL"); } catch {}
  for (const folder of folders) require("node:fs").rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
});`;

/**
 * A small process that ends one browser and removes its temporary folders once this process is gone. Runners end their
 * workers by a signal or in mid-turn, when no handler of ours would run, and signals are the app's to handle.
 */
export class Janitor {
  /** For all that the browser writes. Its name is short, since the path of a socket in it has a limit. */
  readonly folder = mkdtempSync(join(tmpdir(), "pby-"));
  readonly #folders = [this.folder];
  readonly #input: Socket;
  #browser: ChildProcess | undefined;

  constructor() {
    // Whoever waits for this process's output thereby waits for the janitor too.
    const child = spawn(process.execPath, ["-e", PROGRAM], {
      detached: true,
      windowsHide: true,
      stdio: ["pipe", "ignore", "inherit"],
      env: { ...process.env, NODE_OPTIONS: "", NODE_V8_COVERAGE: "" },
    });
    // Without a janitor the browser still ends, when its pipe closes.
    child.on("error", () => {}).unref();
    this.#input = (child.stdin as Socket).on("error", () => {}).unref();
    this.#instruct();
    process.on("exit", this.#onExit);
  }

  watch(browser: ChildProcess): void {
    const profile = browser.spawnargs.find((argument) => argument.startsWith("--user-data-dir="));
    if (profile) this.#folders.push(profile.replace(/^[^=]*=/, ""));
    this.#browser = browser;
    this.#instruct();
    browser.once("close", () => {
      // Its id may be another process's from now on.
      this.#browser = undefined;
      this.#instruct();
      this.sweep();
    });
  }

  /** Has the janitor do its work now. */
  sweep(): void {
    process.off("exit", this.#onExit);
    this.#input.end();
  }

  /** At an orderly exit nothing is left even for a moment. A browser that is still writing is the janitor's matter. */
  readonly #onExit = (): void => {
    try {
      rmSync(this.folder, { recursive: true, force: true });
    } catch {}
  };

  #instruct(): void {
    if (this.#input.writable)
      this.#input.write(`${JSON.stringify({ pid: this.#browser?.pid, folders: this.#folders })}\n`);
  }
}
