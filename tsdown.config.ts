import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig, type Rolldown } from "tsdown";
import { CHUNK_GROUPS } from "./build/chunks.ts";
import { inlineEnums } from "./build/inline-enums.ts";
import { withoutUnusedUndici } from "./build/undici.ts";
import manifest from "./package.json" with { type: "json" };

// The code is built once, as CommonJS, which Jest can load without configuration. The ES modules only hand it
// on, so that `import` and `require` get the same classes. What `dependencies` does not list is bundled.

type Chunk = Rolldown.OutputChunk;

/** Each subpath in `exports` is built from the folder of its name. */
const entry = Object.fromEntries(
  Object.keys(manifest.exports)
    .filter((subpath) => subpath !== "./package.json")
    .map((subpath) => [subpath.slice(2) || "index", `src${subpath.slice(1)}/index.ts`]),
);

/** Vitest cannot be `require`d, so the entry that needs it runs inside an ES module that has imported it. */
function withVitestImported({ code, exports }: Chunk): string {
  return `import { createRequire } from "node:module";
import * as vitest from "vitest";

const nodeRequire = createRequire(import.meta.url);
const exported = {};
(function (exports, require) {
${code}
})(exported, (name) => (name === "vitest" ? vitest : nodeRequire(name)));

export const { ${exports.join(", ")} } = exported;
`;
}

function esmTwin(chunk: Chunk): string {
  const isTypes = chunk.fileName.endsWith(".d.cts");
  // Its types are copied, so that they augment the types that an `import` of Vitest gets.
  if (chunk.fileName.startsWith("vitest.")) return isTypes ? chunk.code : withVitestImported(chunk);
  // Named, because `export *` from CommonJS also gives "module.exports" on newer versions of Node.
  const names = isTypes ? "*" : `{ ${chunk.exports.join(", ")} }`;
  return `export ${names} from "./${chunk.fileName.replace(".d.cts", ".cjs")}";\n`;
}

/** The types of an optional peer, which a project without it must not be blamed for. */
const OPTIONAL_TYPES = /^import .* from "playwright-core";$/m;

function licenceNotice(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return `## ${name} ${version} (${license})\n\n${texts.join("\n\n")}\n`;
}

function licenceNotices(chunks: Chunk[]): string {
  const modules = chunks.flatMap((chunk) => chunk.moduleIds).map((id) => id.replaceAll("\\", "/"));
  const folders = new Set(modules.flatMap((id) => id.match(/^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  return ["# Licences of the packages bundled in passerby\n", ...[...folders].map(licenceNotice).sort()].join("\n");
}

export default defineConfig({
  entry,
  format: "cjs",
  platform: "node",
  target: "node20.19",
  dts: true,
  // TypeScript 6 loads no package of @types unasked.
  banner: { dts: '/// <reference types="node" />' },
  hash: false,
  deps: { onlyBundle: false, alwaysBundle: [/^undici\/lib\//], neverBundle: ["vitest", "playwright-core"] },
  checks: { legacyCjs: false, pluginTimings: false },
  report: false,
  plugins: [{ name: "inline-enums", renderChunk: inlineEnums }, withoutUnusedUndici],
  outputOptions: {
    // Apart from the entries, whose names a chunk could otherwise take.
    chunkFileNames: "chunks/[name].cjs",
    codeSplitting: { groups: CHUNK_GROUPS },
    // Jest refuses a real `import()` unless Node runs with an experimental flag.
    dynamicImportInCjs: false,
    strict: true,
  },
  hooks: {
    "build:done"({ chunks: output, options: { outDir } }) {
      const chunks = output.filter((file) => file.type === "chunk");
      for (const { fileName } of chunks.filter(({ code }) => OPTIONAL_TYPES.test(code))) {
        const file = join(outDir, fileName);
        writeFileSync(file, readFileSync(file, "utf8").replace(OPTIONAL_TYPES, "// @ts-ignore\n$&"));
      }
      for (const chunk of chunks.filter(({ isEntry }) => isEntry))
        writeFileSync(join(outDir, chunk.fileName.replace(/c([jt]s)$/, "m$1")), esmTwin(chunk));
      writeFileSync(join(outDir, "THIRD-PARTY-LICENSES.md"), licenceNotices(chunks));
    },
  },
});
