import { writeFileSync } from "node:fs";
import { defineConfig } from "tsdown";

const entry = {
  index: "src/index.ts",
};

/**
 * The code is built once, as CommonJS, which Jest can load without configuration. The ES modules only
 * re-export it, so that `import` and `require` get the same error classes.
 */
function writeEsmFacades(): void {
  for (const name of Object.keys(entry)) {
    for (const extension of ["mjs", "d.mts"])
      writeFileSync(`dist/${name}.${extension}`, `export * from "./${name}.cjs";\n`);
  }
}

export default defineConfig({
  entry,
  format: "cjs",
  platform: "node",
  target: "node20.19",
  dts: true,
  hash: false,
  deps: { onlyBundle: false },
  hooks: { "build:done": writeEsmFacades },
});
