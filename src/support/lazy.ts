import { createRequire } from "node:module";

const loaders: (() => unknown)[] = [];

/** A getter that loads a CommonJS dependency on first use, for code that cannot await an `import()`. */
export function lazyRequire<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return onDemand(() => {
    loaded ??= createRequire(import.meta.url)(name) as Module;
    return loaded;
  });
}

/** Marks a function that loads code on first use, so that `loadEverything` knows of it. */
export function onDemand<Loader extends () => unknown>(load: Loader): Loader {
  loaders.push(load);
  return load;
}

/** Loads all that would be loaded on first use, and what that brings in turn. */
export async function loadEverything(): Promise<void> {
  for (const load of loaders) await load();
}
