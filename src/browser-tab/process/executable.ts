import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import type { BrowserType } from "playwright-core";
import { BrowserError } from "../../errors/errors.ts";
import type { BrowserSettings } from "../../tab/settings.ts";

const playwright = (): typeof import("playwright-core") => createRequire(import.meta.url)("playwright-core");

const INSTALL = "Run: npx playwright-core install chromium";
const CHROMIUMS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
/** A headless shell opens a page in a fraction of the time, so it goes first. */
const SHELLS = [
  "chromium-headless-shell",
  "chrome-headless-shell",
  "chrome-headless-shell.exe",
  "headless_shell",
  "headless_shell.exe",
];

export function chromiumType({ name }: BrowserSettings): BrowserType {
  if (name !== "chromium")
    throw new BrowserError(
      `passerby works only with Chromium, not with ${name}: what keeps a page to the session's origins is Chromium's own. Ask for "chromium".`,
    );
  try {
    return playwright().chromium;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    throw new BrowserError(
      "The option browser needs the package playwright-core. Run: npm install --save-dev playwright-core",
    );
  }
}

const within = (folders: readonly string[], names: readonly string[]): string[] =>
  names.flatMap((name) => folders.map((folder) => join(folder, name)));

/** Playwright tells only where its full Chromium belongs. It keeps the shell of the same revision beside that. */
function shellsBeside(chromium: string): string[] {
  const [, store, revision] = /^(.*)[/\\]chromium-(\d+)[/\\]/.exec(chromium) ?? [];
  const folder = store && join(store, `chromium_headless_shell-${revision}`);
  return folder && existsSync(folder)
    ? within(
        readdirSync(folder).map((each) => join(folder, each)),
        SHELLS,
      )
    : [];
}

/** The browser that the option names, else Playwright's own, else one on `PATH`. */
export function findExecutable(type: BrowserType, { executablePath, headless }: BrowserSettings): string {
  if (executablePath !== undefined) {
    if (existsSync(executablePath)) return executablePath;
    throw new BrowserError(
      `There is no browser at ${executablePath} (browser.executablePath). Correct the path, or leave it out. ${INSTALL}`,
    );
  }
  const own = type.executablePath();
  const onPath = within(
    process.env.PATH?.split(delimiter).filter(Boolean) ?? [],
    headless ? [...SHELLS, ...CHROMIUMS] : CHROMIUMS,
  );
  const found = [...(headless ? shellsBeside(own) : []), own, ...onPath].find(existsSync);
  if (found) return found;
  throw new BrowserError(`No chromium was found, neither Playwright's own nor one on PATH. ${INSTALL}`);
}
