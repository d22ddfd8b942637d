// npm runs this after an install in a clone, before it packs, and twice in its cache when a project installs from a git URL.

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const { npm_command: command, npm_config_cache: cache } = process.env;
const isGitDependency = Boolean(cache) && process.cwd().startsWith(cache);
const run = (line) => execSync(line, { stdio: "inherit" });

if (!isGitDependency && (command === "ci" || command === "install"))
  run("npm install --workspaces --include-workspace-root --no-save --ignore-scripts --no-audit --no-fund");
if (!isGitDependency || !existsSync("dist")) run("tsdown --log-level warn");
