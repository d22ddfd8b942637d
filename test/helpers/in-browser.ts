import { readFileSync } from "node:fs";

/** Whether this run has the shared tests use a real browser. */
export const IN_BROWSER = process.env.PASSERBY_BROWSER === "chromium";

/** The text of a file in an installed package. */
export const packageFile = (path: string) =>
  readFileSync(new URL(`../../node_modules/${path}`, import.meta.url), "utf8");
