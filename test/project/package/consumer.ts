import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { cp, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import manifest from "../../../package.json" with { type: "json" };
import tools from "../../../tools/package.json" with { type: "json" };
import { repository } from "../../helpers/built.ts";

export const VERSIONS = { ...manifest.devDependencies, ...tools.devDependencies };

// A user's shell has none of what Vitest and `npm run` add about this project.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(VITEST|NODE_ENV|NODE_PATH|npm_config_legacy_peer_deps)/.test(name),
    ),
  ),
  NO_COLOR: "1",
  FORCE_COLOR: "0",
};

/** Gives what the command printed, or throws it. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  try {
    const { stdout, stderr } = await promisify(execFile)(command, args, { cwd, env });
    return stdout + stderr;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** Copies the work tree, with its uncommitted changes and without what is installed or built. */
async function copySource(to: string): Promise<void> {
  const listed = await run(repository, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const name of listed.split("\0").filter((each) => each && existsSync(join(repository, each))))
    await cp(join(repository, name), join(to, name));
}

/** Gives the path of what `npm pack` makes, in a new folder. */
export async function packTarball(folder: string): Promise<string> {
  await copySource(folder);
  await symlink(join(repository, "node_modules"), join(folder, "node_modules"));
  await run(folder, "npm", "pack");
  return join(folder, `${manifest.name}-${manifest.version}.tgz`);
}

/** Gives the git URL of a new repository that holds the source. */
export async function commitSource(folder: string): Promise<string> {
  await copySource(folder);
  await run(folder, "git", "init");
  await run(folder, "git", "add", ".");
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];
  await run(folder, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "-m", "Source");
  return `git+${pathToFileURL(folder)}`;
}

/** Installs into a project. A name among this project's dev dependencies gets the version that it has here. */
export async function install(project: string, ...packages: string[]): Promise<void> {
  const pinned = packages.map((name) => (name in VERSIONS ? `${name}@${VERSIONS[name]}` : name));
  await run(project, "npm", "install", "--save-dev", "--prefer-offline", "--no-audit", "--no-fund", ...pinned);
}

/** Makes a CommonJS project of fixtures/consumers, with nothing installed. */
export async function createProject(folder: string): Promise<void> {
  await cp(join(repository, "fixtures/consumers"), folder, { recursive: true });
  await writeFile(join(folder, "package.json"), '{ "private": true }');
}
