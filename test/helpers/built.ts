import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { copyFile, mkdir, mkdtemp, readdir, readFile, rename, rm, stat, utimes } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

// Under node_modules, so that a build finds the dependencies that it does not bundle.
const cache = join(repository, "node_modules/.cache/passerby");
const UNUSED_BUILD_LIFETIME_MS = 60 * 60 * 1000;

export interface BuiltPackage {
  /** The package's folder, with `package.json` and `dist/`. A script in it can import "passerby" by name. */
  root: string;
  /** The `file:` URL of the main entry point, for `import`. */
  esm: string;
  /** The path of the main entry point, for `require`. */
  cjs: string;
}

async function fingerprint(): Promise<string> {
  const sources = await readdir(join(repository, "src"), { recursive: true });
  const inputs = sources.filter((name) => name.endsWith(".ts")).map((name) => join("src", name));
  const hash = createHash("sha256");
  for (const name of [
    ...inputs.sort(),
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    "tsdown.config.ts",
    "build/chunks.ts",
    "build/inline-enums.ts",
    "build/undici.ts",
  ])
    hash.update(`${name}\0`).update(await readFile(join(repository, name)));
  return hash.digest("hex").slice(0, 16);
}

/** Builds beside `root` and renames, so that another process sees a whole build or none. */
async function buildInto(root: string, types: boolean): Promise<void> {
  await mkdir(cache, { recursive: true });
  const draft = await mkdtemp(`${root}-`);
  try {
    const tsdown = fileURLToPath(import.meta.resolve("tsdown/run"));
    const flags = [types ? "--dts" : "--no-dts", "--out-dir", join(draft, "dist")];
    await promisify(execFile)(process.execPath, [tsdown, ...flags], { cwd: repository });
    await copyFile(join(repository, "package.json"), join(draft, "package.json"));
    await rename(draft, root).catch((error) => {
      if (!existsSync(root)) throw error;
    });
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

async function removeUnusedBuilds(): Promise<void> {
  for (const name of await readdir(cache)) {
    const found = await stat(join(cache, name)).catch(() => undefined);
    if (found && Date.now() - found.mtimeMs > UNUSED_BUILD_LIFETIME_MS)
      await rm(join(cache, name), { recursive: true, force: true });
  }
}

/** A build of the current source, for tests that start a process or read its `types`. It never touches `dist/`. */
export async function builtPackage({ types = false } = {}): Promise<BuiltPackage> {
  const root = join(cache, `${await fingerprint()}${types ? "+types" : ""}`);
  if (existsSync(root)) {
    await utimes(root, new Date(), new Date());
  } else {
    await buildInto(root, types);
    await removeUnusedBuilds();
  }
  return { root, esm: pathToFileURL(join(root, "dist/index.mjs")).href, cjs: join(root, "dist/index.cjs") };
}
