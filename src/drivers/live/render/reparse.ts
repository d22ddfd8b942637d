import { type Edit, editsBetween, type Markup, textOf } from "./markup.ts";
import { KEPT_COMMENT, type KeptRun, type ParsedSource, parseSource, type SourceElement } from "./source.ts";

/** A run, and where it starts in the new markup. */
type PlacedRun = readonly [start: number, run: KeptRun];

/** The runs of sibling elements that no edit reaches, in order. */
function untouchedRuns(root: SourceElement, edits: readonly Edit[]): PlacedRun[] {
  const runs: PlacedRun[] = [];
  let nextEdit = 0;
  let shift = 0;

  function search({ children, starts }: SourceElement, start: number, path: string): void {
    if (!starts) return;
    let run: { first: number; last: number; nextEdit: number; shift: number } | undefined;
    const endRun = (): void => {
      if (!run) return;
      const from = starts[run.first] as number;
      const nodes = children.slice(run.first, run.last + 1);
      const offsets = starts.slice(run.first, run.last + 1).map((offset) => offset - from);
      const length = (offsets.at(-1) as number) + (nodes.at(-1) as SourceElement).length;
      runs.push([start + from + run.shift, { path, nodes, starts: offsets, length }]);
      run = undefined;
    };
    children.forEach((child, index) => {
      if (child.kind !== "element") return;
      const from = start + (starts[index] as number);
      let edit = edits[nextEdit];
      for (; edit && edit.to <= from; edit = edits[++nextEdit]) shift += edit.length - (edit.to - edit.from);
      const isEdited = edit !== undefined && edit.from < from + child.length;
      if (isEdited || run?.nextEdit !== nextEdit) endRun();
      if (isEdited) search(child, from, `${path} ${child.name}`);
      else if (run) run.last = index;
      else run = { first: index, last: index, nextEdit, shift };
    });
    endRun();
  }

  search(root, 0, "");
  return runs;
}

/**
 * Parses successive renders of one view or component, for the price of what changed: elements that
 * no edit reaches are left out of the parser's input, and taken from the last tree. If the result
 * shows that an edit reached further than its own place, the whole render is parsed.
 */
export class Reparser {
  readonly #maxDepth: number;
  #last: { readonly markup: Markup; readonly parsed: ParsedSource } | undefined;

  constructor(maxDepth: number) {
    this.#maxDepth = maxDepth;
  }

  parse(markup: Markup): SourceElement {
    const parsed = this.#parseChanges(markup) ?? parseSource(textOf(markup), this.#maxDepth);
    this.#last = { markup, parsed };
    return parsed.root;
  }

  #parseChanges(markup: Markup): ParsedSource | undefined {
    const last = this.#last;
    const edits = last ? editsBetween(last.markup, markup) : undefined;
    if (edits?.length === 0) return last?.parsed;
    if (!edits || !last?.parsed.isRegular) return undefined;

    const text = textOf(markup);
    const kept = new Map<number, KeptRun>();
    let reduced = "";
    let copied = 0;
    for (const [start, run] of untouchedRuns(last.parsed.root, edits)) {
      reduced += text.slice(copied, start);
      kept.set(reduced.length, run);
      reduced += KEPT_COMMENT;
      copied = start + run.length;
    }
    const parsed = parseSource(reduced + text.slice(copied), this.#maxDepth, kept);
    return parsed.isRegular || kept.size === 0 ? parsed : undefined;
  }
}
