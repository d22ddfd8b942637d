import type { Rolldown } from "tsdown";

type Graph = Pick<Rolldown.PluginContext, "getModuleInfo">;

/** Types, the bundler's own helpers, and the main entry point. */
const NO_CODE_TO_SHARE = /\.d\.[cm]?ts$|^\0|[\\/]src[\\/]index\.ts$/;

/** Whether loading the entry point in this folder of `src/` loads the module. */
function isLoadedBy(folder: string, id: string, graph: Graph): boolean {
  const reached = new Set([id]);
  for (const each of reached) for (const importer of graph.getModuleInfo(each)?.importers ?? []) reached.add(importer);
  return [...reached].some((each) => each.replaceAll("\\", "/").endsWith(`/src/${folder}index.ts`));
}

const group =
  (name: string, folders: readonly string[]) =>
  (id: string, graph: Graph): string | undefined =>
    !NO_CODE_TO_SHARE.test(id) && folders.every((folder) => isLoadedBy(folder, id, graph)) ? name : undefined;

/**
 * Puts all that a session always needs into two files: what `passerby/html` needs too, and the rest. Left to itself,
 * the bundler makes thirty of them, which take longer to load.
 */
export const CHUNK_GROUPS = [{ name: group("markup", ["", "html/"]), priority: 1 }, { name: group("session", [""]) }];
