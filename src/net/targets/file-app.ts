import { readFile, realpath, stat } from "node:fs/promises";
import type { RequestListener } from "node:http";
import { basename, join, sep } from "node:path";
import { unescape as percentDecode } from "node:querystring";
import { lazyRequire } from "../../support/lazy.ts";

const mimeTypes = lazyRequire<typeof import("mime-types")>("mime-types");

/** The file at `path` below `root`. Neither ".." nor a link leads out of that. */
async function fileAt(root: string, path: string): Promise<string | undefined> {
  const top = await realpath(root);
  if ((await stat(top)).isFile()) return path === "" ? top : undefined;
  const place = await realpath(join(top, percentDecode(path)));
  if (!(place + sep).startsWith(join(top, sep))) return undefined;
  return (await stat(place)).isDirectory() ? fileAt(top, `${path}/index.html`) : place;
}

/** Serves a file at the path `prefix`, or a folder's files below it. */
export const fileApp =
  (root: string, prefix: string): RequestListener =>
  async ({ method, url = "" }, response) => {
    if (method !== "GET" && method !== "HEAD") return void response.writeHead(405, { allow: "GET, HEAD" }).end();
    const path = url.replace(/\?.*/s, "");
    const file = await fileAt(root, path.slice(prefix.length)).catch(() => undefined);
    if (!file) return void response.writeHead(404).end();
    const { contentType } = mimeTypes();
    response.writeHead(200, {
      "content-type": contentType(basename(file)) || contentType(basename(path)) || "application/octet-stream",
      // As a CDN does. A module, a font and a script with `integrity` need it.
      "access-control-allow-origin": "*",
    });
    response.end(await readFile(file));
  };
