import type { Markup } from "./markup.ts";

// The server's template tree. Its nodes never change: a diff makes new ones along its paths and shares the rest.

/** Statics with a dynamic between each two. A comprehension's row is one too. */
export interface Template {
  readonly statics: readonly string[];
  readonly dynamics: readonly Dynamic[];
  /** Identifies a node with a single root element, from render to render. */
  readonly mark?: string | undefined;
  /** Its markup, once it has been printed. */
  printed?: Markup;
}

export interface Comprehension {
  readonly statics: readonly string[];
  /** A stream has none: its rows are applied to the page once and then forgotten. */
  readonly rows: readonly Template[];
  /** Set on a stream, to find its container by. */
  readonly streamId?: number | undefined;
  printed?: Markup;
}

/** A number is a component's id. */
export type Dynamic = string | number | Template | Comprehension;

export const isComprehension = (node: Template | Comprehension): node is Comprehension => "rows" in node;

export interface StreamInsert {
  readonly at: number;
  readonly limit: number | undefined;
  readonly updateOnly: boolean;
}

/** What one diff does to one stream. */
export interface StreamChange {
  readonly streamId: number;
  readonly inserts: ReadonlyMap<string, StreamInsert>;
  readonly deletes: readonly string[];
  readonly reset: boolean;
  rows: readonly Template[];
}
