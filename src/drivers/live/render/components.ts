import { asObject, type JsonObject, malformed } from "../json.ts";
import type { Merge } from "./merge.ts";
import { isComprehension, type Template } from "./tree.ts";

const componentMark = (cid: number): string => `c${cid}`;

/** The components that a diff's `c` changes, merged. `known` holds them all as they were before it. */
export function mergeComponents(
  merge: Merge,
  known: ReadonlyMap<number, Template>,
  diffs: JsonObject,
): Map<number, Template> {
  const merged = new Map<number, Template>();
  const begun = new Set<number>();

  function component(cid: number): Template {
    const done = merged.get(cid);
    if (done) return done;
    if (begun.has(cid)) return malformed("a component that shares its own statics", cid);
    begun.add(cid);
    const diff = asObject(`component ${cid}`, diffs[cid]);
    const { s: from, ...rest } = diff;
    // A number names another component: of this diff if positive, from before it if negative.
    const model =
      typeof from === "number"
        ? from > 0
          ? component(from)
          : (known.get(-from) ?? malformed("a component's statics", from))
        : undefined;
    const node = model ? merge.node(merge.copy(model), rest, undefined) : merge.node(known.get(cid), diff, undefined);
    if (isComprehension(node)) return malformed(`component ${cid}`, diff);
    const marked = { ...node, mark: componentMark(cid) };
    if (Object.keys(diff).length > 0) merge.rerendered.add(marked.mark);
    else merge.rerendered.delete(marked.mark);
    merged.set(cid, marked);
    return marked;
  }

  for (const key of Object.keys(diffs)) if (/^\d+$/.test(key)) component(Number(key));
  return merged;
}
