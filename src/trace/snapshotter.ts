import type { Element, ParentNode } from "domhandler";
import { stateOf } from "../dom/field-state.ts";
import { focusedElement } from "../dom/focus.ts";
import { derived } from "../dom/nodes.ts";
import { withFlatAncestors } from "../dom/shadow.ts";
import { fieldType, isCheckable, isField } from "../forms/controls.ts";
import { optionsOf } from "../forms/options.ts";
import { checkedness, filesOf } from "../forms/state.ts";
import { STATE_PSEUDOS } from "../locate/pseudo-classes.ts";
import { withoutCredentials } from "../net/urls.ts";
import { shownValue } from "../secrets/masks.ts";
import { listOf } from "../support/objects.ts";
import type { Page } from "../tab/page.ts";
import type { Settings } from "../tab/settings.ts";
import type { Assets } from "./assets.ts";
import { KEPT_STATES } from "./css.ts";
import type { FieldValue, PageTree, View } from "./format.ts";
import { TreeCopy } from "./page-tree.ts";

/** A view, with its tree in the place of a key. Views of an unchanged page share one tree. */
export type Snapshot = Omit<View, "tree"> & { readonly tree: PageTree };

/** A new object for each version of a document. */
const versionOf = (): object => ({});

function valuesOf(field: Element): [Element, FieldValue][] {
  if (isCheckable(field)) return [[field, checkedness(field) === true]];
  if (field.name === "select") return optionsOf(field).map((option) => [option, checkedness(option) === true]);
  if (fieldType(field) === "file") return [[field, filesOf(field).map(({ name }) => name)]];
  return fieldType(field) === "hidden" ? [] : [[field, shownValue(field)]];
}

/** Takes the page as it looks at a moment. */
export class Snapshotter {
  readonly #settings: Settings;
  readonly #assets: Assets;
  #scripted: ReadonlyMap<ParentNode, string> = new Map();
  #last: { readonly version: object; readonly copy: TreeCopy; readonly fields: readonly Element[] } | undefined;

  constructor(settings: Settings, assets: Assets) {
    this.#settings = settings;
    this.#assets = assets;
  }

  /** Takes note of the rules that scripts have made. */
  restyle(scripted: ReadonlyMap<ParentNode, string>): void {
    const isSame = [...scripted].every(([owner, css]) => this.#scripted.get(owner) === css);
    if (!isSame || scripted.size !== this.#scripted.size) this.#last = undefined;
    this.#scripted = scripted;
  }

  snapshot(page: Page, targets: readonly Element[]): Snapshot {
    const { document } = page;
    const { copy, fields } = this.#copyOf(page);
    const positionsOf = (elements: Iterable<Element>): number[] =>
      [...elements].flatMap((element) => copy.positions.get(element) ?? []);
    const inAnyState = new Set([
      ...[document.hovered, focusedElement(document), document.target].flatMap(withFlatAncestors),
      ...(document.reportedStates?.get(":hover") ?? []),
    ]);
    const states = KEPT_STATES.map((state) => [
      state,
      positionsOf([...inAnyState].filter((element) => STATE_PSEUDOS[state]?.(element))),
    ]);
    return {
      url: withoutCredentials(page.url).href,
      viewport: { ...this.#settings.viewport },
      tree: copy.tree,
      fields: fields
        .filter((field) => stateOf(field))
        .flatMap(valuesOf)
        .flatMap(([field, value]) => positionsOf([field]).map((position): [number, FieldValue] => [position, value])),
      targets: positionsOf(targets),
      states: Object.fromEntries(states),
      topLayer: positionsOf(document.topLayer),
    };
  }

  #copyOf(page: Page): { copy: TreeCopy; fields: readonly Element[] } {
    const version = derived(page.document, versionOf);
    if (this.#last?.version === version && !this.#last.copy.hasFrames) return this.#last;
    const { extra = [] } = (!this.#settings.browser && this.#settings.stylesheets) || {};
    const copy = new TreeCopy(page, this.#assets, listOf(extra), this.#scripted);
    const fields = [...copy.positions.keys()].filter(isField);
    this.#last = { version, copy, fields };
    return this.#last;
  }
}
