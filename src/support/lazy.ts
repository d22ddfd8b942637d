import { createRequire } from "node:module";

/** A getter that loads a CommonJS dependency on first use, for code that cannot await an `import()`. */
export function lazyRequire<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => {
    loaded ??= createRequire(import.meta.url)(name) as Module;
    return loaded;
  };
}
