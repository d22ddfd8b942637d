import type { Element } from "domhandler";
import { memoized } from "../support/objects.ts";
import { CHECK, OverLimit } from "./limits.ts";
import type { Screen } from "./media.ts";
import type { Import, Registration, Sheet } from "./sheet.ts";

const MAX_SHEETS = 1000;
const MAX_IMPORT_DEPTH = 32;
/** Of the sheets of one tree together, where one that is imported twice counts twice. */
const MAX_SIZE = 500_000;

/** A sheet, and where it comes from. */
export interface Source {
  readonly sheet: Sheet;
  /** For a failure. */
  readonly name: string;
  /** What its imports are resolved against. */
  readonly base: URL;
  /** Its `<style>` or `<link>`. */
  readonly owner?: Element | undefined;
}

/** A sheet in its place in the cascade. */
export interface Applied extends Source {
  /** The layer that it was imported into. */
  readonly layer: string;
}

/** The sheets of the document or of one shadow tree, in their order, and the order of their layers. */
export class TreeSheets {
  readonly applied: Applied[] = [];
  readonly #screen: Screen;
  readonly #imported: (rule: Import, from: Source) => Source | undefined;
  readonly #sublayers = new Map<string, Set<string>>();
  readonly #ranks = new Map<string, number>();
  #size = 0;

  /** `imported` gives the sheet of an `@import`, if that is there. */
  constructor(screen: Screen, imported: (rule: Import, from: Source) => Source | undefined) {
    this.#screen = screen;
    this.#imported = imported;
  }

  add(source: Source, layer = "", importers: readonly Source[] = []): void {
    // A browser drops the import that closes a loop.
    if (importers.some(({ name }) => name === source.name)) return;
    if (importers.length > MAX_IMPORT_DEPTH)
      throw new OverLimit(`(${source.name}) is imported through more than ${MAX_IMPORT_DEPTH} others`);
    if (this.applied.length > MAX_SHEETS) throw new OverLimit(`(${source.name}) comes after ${MAX_SHEETS} others`);
    this.#size += source.sheet.size;
    if (this.#size > MAX_SIZE) throw new OverLimit(`(${source.name}) brings the page's declarations above ${MAX_SIZE}`);
    for (const each of source.sheet.preliminaries) {
      if (each.condition && !each.condition.holds(this.#screen)) continue;
      this.#name(layer + each.layer);
      const imported = "address" in each ? this.#imported(each, source) : undefined;
      if (imported) this.add({ ...imported, owner: source.owner }, layer + each.layer, [...importers, source]);
    }
    this.applied.push({ ...source, layer });
  }

  /** A later layer has a higher rank, and so has a layer over those inside it. */
  rankOf(layer: string): number {
    const visit = (path: string): void => {
      for (const inner of this.#sublayers.get(path) ?? []) visit(inner);
      this.#ranks.set(path, this.#ranks.size);
    };
    if (this.#ranks.size === 0) visit("");
    return this.#ranks.get(layer) ?? 0;
  }

  registrationOf(property: string): Registration | undefined {
    return this.applied.findLast(({ sheet }) => sheet.registrations.has(property))?.sheet.registrations.get(property);
  }

  #name(layer: string): void {
    CHECK.layerName(layer.length);
    const outer = layer.slice(0, layer.lastIndexOf("."));
    if (layer === "" || this.#sublayers.get(outer)?.has(layer)) return;
    this.#name(outer);
    memoized(this.#sublayers, outer, () => new Set()).add(layer);
    CHECK.preliminaries(this.#sublayers.size);
  }
}
