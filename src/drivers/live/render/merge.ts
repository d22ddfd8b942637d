import { isPlainObject } from "../../../support/objects.ts";
import { asArray, asObject, asString, asStrings, type JsonObject, malformed } from "../json.ts";
import {
  type Comprehension,
  type Dynamic,
  isComprehension,
  type StreamChange,
  type StreamInsert,
  type Template,
} from "./tree.ts";

/** A diff's shared statics, by index. */
type Shared = JsonObject | undefined;

function staticsOf(given: unknown, shared: Shared): string[] {
  return asStrings("a template's statics", typeof given === "number" ? shared?.[given] : given);
}

function streamChange(stream: unknown, streamId: number): StreamChange {
  const [, inserts, deletes, reset] = asArray("a stream", stream);
  const entries = asArray("a stream's inserts", inserts).map((insert): [string, StreamInsert] => {
    const [id, at, limit, updateOnly] = asArray("a stream's insert", insert);
    if (typeof at !== "number") return malformed("a stream's insert", insert);
    return [
      asString("a row's id", id),
      { at, limit: typeof limit === "number" ? limit : undefined, updateOnly: updateOnly === true },
    ];
  });
  return {
    streamId,
    inserts: new Map(entries),
    deletes: asStrings("a stream's deletes", deletes),
    reset: Boolean(reset),
    rows: [],
  };
}

/** The merging of one diff into a view's trees. */
export class Merge {
  /** The marks of the nodes that the diff touched. Fields in any other marked node keep what was typed. */
  readonly rerendered = new Set<string>();
  /** Outer streams come before those in their rows. */
  readonly streams: StreamChange[] = [];
  readonly #nextId: () => number;

  constructor(nextId: () => number) {
    this.#nextId = nextId;
  }

  /** `old` with `diff` merged in. `marks` is off within the `d` rows of LiveView 1.0, whose client tracks nothing there. */
  node(old: Dynamic | undefined, diff: JsonObject, inherited: Shared, marks = true): Template | Comprehension {
    const shared = diff.p === undefined ? inherited : asObject("a diff's templates", diff.p);
    const kept = diff.s === undefined && typeof old === "object" ? old : undefined;
    const statics = kept?.statics ?? staticsOf(diff.s, shared);
    if (diff.d !== undefined || diff.k !== undefined || (kept && isComprehension(kept))) {
      return this.#comprehension(kept && isComprehension(kept) ? kept : undefined, statics, diff, shared, marks);
    }
    const mark = kept?.mark ?? (diff.r === 1 && marks ? `m${this.#nextId()}` : undefined);
    if (mark) this.rerendered.add(mark);
    return { statics, dynamics: this.#dynamics(statics, kept?.dynamics, diff, shared, marks), mark };
  }

  /** A component's tree as the start of another's, with identities of its own. */
  copy<Node extends Dynamic>(node: Node): Node;
  copy(node: Dynamic): Dynamic {
    if (typeof node !== "object") return node;
    const { statics } = node;
    if (isComprehension(node))
      return { statics, rows: node.rows.map((row) => this.copy(row)), streamId: node.streamId && this.#nextId() };
    return { statics, dynamics: node.dynamics.map((each) => this.copy(each)), mark: node.mark && `m${this.#nextId()}` };
  }

  #dynamics(
    statics: readonly string[],
    old: readonly Dynamic[] | undefined,
    diff: JsonObject | unknown[],
    shared: Shared,
    marks: boolean,
  ): Dynamic[] {
    const dynamics: Dynamic[] = [];
    for (let index = 0; index < statics.length - 1; index++) {
      const given = (diff as unknown[])[index];
      if (typeof given === "string" || typeof given === "number") dynamics.push(given);
      else if (isPlainObject(given)) dynamics.push(this.node(old?.[index], given, shared, marks));
      // The official client prints whatever else it finds, "undefined" included.
      else dynamics.push((given === undefined ? old?.[index] : undefined) ?? String(given));
    }
    return dynamics;
  }

  #comprehension(
    old: Comprehension | undefined,
    statics: readonly string[],
    diff: JsonObject,
    shared: Shared,
    marks: boolean,
  ): Comprehension {
    const change = diff.stream === undefined ? undefined : streamChange(diff.stream, old?.streamId ?? this.#nextId());
    if (change) this.streams.push(change);
    let rows = old?.rows ?? [];
    if (diff.k !== undefined)
      rows = this.#keyedRows(rows, statics, asObject("a keyed comprehension", diff.k), shared, marks);
    else if (diff.d !== undefined) {
      rows = asArray("a comprehension", diff.d).map((row) => ({
        statics,
        dynamics: this.#dynamics(statics, undefined, asArray("a row", row), shared, false),
      }));
    }
    if (!change) return { statics, rows, streamId: old?.streamId };
    change.rows = rows;
    return { statics, rows: [], streamId: change.streamId };
  }

  #keyedRows(
    old: readonly Template[],
    statics: readonly string[],
    entries: JsonObject,
    shared: Shared,
    marks: boolean,
  ): Template[] {
    const count = entries.kc;
    if (typeof count !== "number" || count < 0) return malformed("a keyed comprehension's count", count);
    const rows: Template[] = [];
    for (let index = 0; index < count; index++) {
      const entry = entries[index] ?? index;
      const [from, diff] = typeof entry === "number" ? [entry] : Array.isArray(entry) ? entry : [index, entry];
      const before = typeof from === "number" ? old[from] : undefined;
      if (diff === undefined) rows.push(before ?? malformed(`row ${index} of a keyed comprehension`, entries[index]));
      else
        rows.push({
          statics,
          dynamics: this.#dynamics(statics, before?.dynamics, asObject("a row", diff), shared, marks),
        });
    }
    return rows;
  }
}
