import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { checkedOptions, rule } from "../../errors/arguments.ts";
import { quote } from "../../errors/wording.ts";
import { isPlainObject, memoized } from "../../support/objects.ts";
import { fileApp } from "./file-app.ts";
import { httpUrl, type InProcessApp, inProcessApp, type Target } from "./target.ts";

/** What answers in the place of another origin: an app in this process, or a file or a folder by its path or `file:` URL. */
export type Stub = Exclude<Target, string | URL> | { file: string | URL } | { folder: string | URL };

export interface ResolvedStub {
  readonly prefix: URL;
  readonly app: InProcessApp;
}

const aPath = rule("a path or a file: URL", (value) =>
  typeof value === "string" ? value !== "" : Object(value).protocol === "file:",
);

/** Sessions with the same files share an app, and so its connections and what has been read of its scripts. */
const fileApps = new Map<string, object>();

function appOfFiles(part: string, given: object, { pathname }: URL): object {
  const paths = Object.values(
    checkedOptions<Record<string, string | URL>>(part, given, { file: aPath, folder: aPath }),
  );
  if (paths.length !== 1) throw new TypeError(`${part} must have either file or folder.`);
  const [path] = paths as [string | URL];
  const root = resolve(String(path).startsWith("file:") ? fileURLToPath(String(path)) : String(path));
  if (!existsSync(root)) throw new TypeError(`${part} names ${JSON.stringify(root)}, which does not exist.`);
  return memoized(fileApps, `${pathname} ${root}`, () => fileApp(root, pathname));
}

function resolveStub([address, given]: [string, unknown]): ResolvedStub {
  const prefix = httpUrl("A key of the option stubs", address);
  const shown = prefix.origin + prefix.pathname;
  if (prefix.href !== shown || prefix.hostname.includes("*"))
    throw new TypeError(`The key of stubs for ${quote(shown)} must have no user, query, fragment or wildcard.`);
  const part = `stubs[${JSON.stringify(address)}]`;
  const app =
    inProcessApp(given) ??
    (isPlainObject(given) && Object.keys(given).length > 0 && inProcessApp(appOfFiles(part, given, prefix)));
  if (!app) throw new TypeError(`${part} must be an app in this process, { file } or { folder }.`);
  return { prefix, app };
}

/** The longest prefix first. */
export const resolveStubs = (option: Record<string, unknown> = {}): ResolvedStub[] =>
  Object.entries(option)
    .map(resolveStub)
    .sort((one, other) => other.prefix.href.length - one.prefix.href.length);
