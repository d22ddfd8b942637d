import { MASK, type Masks } from "../secrets/masks.ts";
import type { Secrets } from "../secrets/secrets.ts";
import type { FieldValue, PageTree, TracedStep, View } from "./format.ts";
import { maskTree } from "./page-tree.ts";
import type { Snapshot } from "./snapshotter.ts";
import { maskTraffic } from "./traffic-log.ts";

const MAX_STEPS = 500;
/** Characters of steps and pages together. */
const MAX_WEIGHT = 16_000_000;

/** A step, with its pages in the place of their keys. */
export type StepData = Omit<TracedStep, "before" | "after"> & {
  readonly before?: Snapshot | undefined;
  readonly after?: Snapshot | string | undefined;
};

/** A step or a tree as JSON, which takes little room, holds nothing of the page, and is what the file needs. */
interface Kept {
  json: string;
}

interface KeptStep extends Kept {
  readonly trees: readonly number[];
}

function maskStep(step: TracedStep, masks: Masks, secrets: Secrets): TracedStep {
  const maskText = (text: string): string => (secrets.isPassword(text) ? MASK : masks.content(text));
  const maskValue = (value: FieldValue): FieldValue =>
    typeof value === "boolean" ? value : typeof value === "string" ? maskText(value) : value.map(masks.content);
  const maskView = (view: View): View => ({
    ...view,
    url: masks.content(view.url),
    fields: view.fields.map(([node, value]) => [node, maskValue(value)]),
  });
  const { before, after, error, download } = step;
  return {
    ...step,
    title: masks.message(step.title),
    source: step.source.map(({ place, code }) => ({ place, code: masks.message(code) })),
    error: error && masks.message(error),
    download: download && masks.content(download),
    before: before && maskView(before),
    after: typeof after === "string" ? masks.content(after) : after && maskView(after),
    traffic: step.traffic.map((traffic) => maskTraffic(traffic, masks, secrets)),
  };
}

/** The latest steps with their pages, masked, and within a bound on their size. */
export class Journal {
  stepsLeftOut = 0;
  readonly #secrets: Secrets;
  readonly #steps = new Map<number, KeptStep>();
  readonly #trees = new Map<number, Kept>();
  readonly #keys = new WeakMap<PageTree, number>();
  #lastKey = 0;
  /** Those that all that is kept has been through. */
  #applied: Masks;

  constructor(secrets: Secrets) {
    this.#applied = secrets.masks();
    this.#secrets = secrets;
  }

  /** A secret may stand in steps from before it was met. They are searched only when the trace is to be written. */
  remask(masks: Masks): void {
    const fresh = masks.since(this.#applied);
    this.#applied = masks;
    if (!fresh) return;
    for (const tree of this.#trees.values())
      if (fresh.mayOccurIn(tree.json)) tree.json = JSON.stringify(maskTree(JSON.parse(tree.json), fresh));
    for (const step of this.#steps.values())
      if (fresh.mayOccurIn(step.json))
        step.json = JSON.stringify(maskStep(JSON.parse(step.json), fresh, this.#secrets));
  }

  /** Keeps the step that began as the nth. */
  keep(nth: number, { before, after, ...rest }: StepData): void {
    const masks = this.#secrets.masks();
    const views = {
      before: before && this.#viewOf(before, masks),
      after: typeof after === "object" ? this.#viewOf(after, masks) : after,
    };
    const json = JSON.stringify(maskStep({ ...rest, ...views }, masks, this.#secrets));
    const trees = Object.values(views).flatMap((view) => (typeof view === "object" ? view.tree : []));
    this.#steps.set(nth, { json, trees });
    // The oldest to have ended goes first, so a block outlasts its steps.
    for (const oldest of this.#steps.keys()) {
      this.#dropUnusedTrees();
      if (oldest === nth || (this.#steps.size <= MAX_STEPS && this.#weight() <= MAX_WEIGHT)) break;
      this.#steps.delete(oldest);
      this.stepsLeftOut++;
    }
  }

  /** The members `steps` and `trees` of a trace, as JSON. `running` are the steps that have not ended. */
  toJson(running: ReadonlyMap<number, TracedStep>): string {
    const unended = [...running].map(([nth, step]): [number, Kept] => [
      nth,
      { json: JSON.stringify(maskStep(step, this.#applied, this.#secrets)) },
    ]);
    const steps = [...this.#steps, ...unended].sort(([one], [other]) => one - other).map(([, { json }]) => json);
    const trees = [...this.#trees].map(([key, { json }]) => `"${key}":${json}`);
    return `"steps":[${steps}],"trees":{${trees}}`;
  }

  #viewOf({ tree, ...rest }: Snapshot, masks: Masks): View {
    let key = this.#keys.get(tree);
    if (key === undefined || !this.#trees.has(key)) {
      const json = JSON.stringify(maskTree(tree, masks));
      // A page that only looks different, or has been visited again, has the same tree.
      key = [...this.#trees].find(([, kept]) => kept.json === json)?.[0] ?? ++this.#lastKey;
      if (!this.#trees.has(key)) this.#trees.set(key, { json });
      this.#keys.set(tree, key);
    }
    return { ...rest, tree: key };
  }

  #dropUnusedTrees(): void {
    const used = new Set([...this.#steps.values()].flatMap(({ trees }) => trees));
    for (const key of this.#trees.keys()) if (!used.has(key)) this.#trees.delete(key);
  }

  #weight(): number {
    return [...this.#steps.values(), ...this.#trees.values()].reduce((sum, { json }) => sum + json.length, 0);
  }
}
