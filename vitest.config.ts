import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = fileURLToPath(new URL("src", import.meta.url));

export default defineConfig({
  // Tests import the library by its name, as users do, and get the source.
  resolve: {
    alias: [
      { find: /^passerby$/, replacement: `${source}/index.ts` },
      { find: /^passerby\/(\w+)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    include: ["test/**/*.test.ts", "fixtures/{example,htmx-contacts,liveviewjs}/**/*.test.ts"],
    // Loading the library anew for each file would take as long as the tests themselves.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 30_000,
    hookTimeout: 60_000,
  },
});
