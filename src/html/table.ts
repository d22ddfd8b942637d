import type { AnyNode, Element } from "domhandler";
import { isElement } from "../dom/nodes.ts";
import type { Substitute } from "../dom/read-text.ts";
import { childElements, descendants } from "../dom/walk.ts";
import { aBoolean, aFunction, aPosition, aString, checkedOptions, type Rules, rule } from "../errors/arguments.ts";
import { ElementError } from "../errors/errors.ts";
import { counted, didYouMean, list, quote } from "../errors/wording.ts";
import { fieldType, integerAttribute } from "../forms/controls.ts";
import { optionText, optionValue } from "../forms/options.ts";
import { selectedOptions } from "../forms/state.ts";
import { collapsed } from "../query/extraction.ts";
import { listOf } from "../support/objects.ts";
import { sharedReading } from "./form-fields.ts";
import { joinedText } from "./text.ts";

/** A column's header, or its position from 1. */
export type Column = string | number;

/** The options of `table`. */
export interface TableOptions<Cell = string> {
  /** `"objects"` keys each row but the first by the headers. Default: `"arrays"`. */
  as?: "arrays" | "objects";
  /** The columns to give, in this order. A lone one gives a flat list in place of arrays. Default: all. */
  only?: Column | readonly Column[];
  /** The columns to leave out. Default: none. */
  except?: Column | readonly Column[];
  /** Whether `"arrays"` includes the header row. Default: `true`. */
  headers?: boolean;
  /** Maps every cell but the padding, headers included. Default: the cell's text as it is. */
  update?: (cell: string) => Cell;
}

const MAX_COLSPAN = 1000;

const someColumns = rule("a header, a position from 1, or an array of them", (value) =>
  listOf(value).every((column) => aString.accepts(column) || aPosition.accepts(column)),
);

const RULES: Rules<TableOptions> = {
  as: rule('"arrays" or "objects"', (value) => value === "arrays" || value === "objects"),
  only: someColumns,
  except: someColumns,
  headers: aBoolean,
  update: aFunction,
};

/** The outermost rows, and so none of a table in a cell or caption. */
function rowsIn(nodes: readonly AnyNode[], inTable = false, rows: Element[] = []): Element[] {
  for (const element of nodes.filter(isElement)) {
    const isTable = element.name === "table";
    if (element.name === "tr") rows.push(element);
    else if (!(isTable && inTable)) rowsIn(element.children, inTable || isTable, rows);
  }
  return rows;
}

const hasOwnText = ({ name }: Element): boolean => name === "select" || name === "textarea";

const shownOptions: Substitute = (element) =>
  element.name === "select" ? selectedOptions(element).map(optionText).join(", ") : undefined;

function cellText(cell: Element): string {
  const text = joinedText(cell, " ", shownOptions);
  const fields = descendants(cell).filter((element) => fieldType(element) !== "");
  const [first] = fields;
  if (!first || joinedText(cell, " ", (element) => (hasOwnText(element) ? "" : undefined))) return text;
  // A radio group, or a checkbox with its hidden twin, is one field.
  const name = first.attribs.name ?? "";
  const isOne = fields.length === 1 || (name !== "" && fields.every(({ attribs }) => attribs.name === name));
  if (!isOne) return text;
  const select = fields.find((field) => field.name === "select");
  return collapsed(
    listOf(select ? selectedOptions(select).map(optionValue) : (sharedReading(name, fields) ?? "")).join(", "),
  );
}

/** The texts of each row's cells, in their columns. What a cell spans beyond its first place is null. */
function gridOf(rows: readonly Element[]): (string | null)[][] {
  /** By column, the index of the first row that no cell from above reaches. */
  let freeFrom: number[] = [];
  return rows.map((row, index) => {
    // No cell reaches out of its `<thead>` or `<tbody>`.
    if (row.parent !== rows[index - 1]?.parent) freeFrom = [];
    const isTaken = (from: number | undefined): boolean => (from ?? 0) > index;
    const cells: (string | null)[] = [];
    for (const cell of childElements(row).filter(({ name }) => name === "td" || name === "th")) {
      while (isTaken(freeFrom[cells.length])) cells.push(null);
      const height = (integerAttribute(cell, "rowspan") ?? 1) || Infinity;
      const width = Math.min(integerAttribute(cell, "colspan") || 1, MAX_COLSPAN);
      for (let offset = 0; offset < width; offset++) {
        freeFrom[cells.length] = Math.max(freeFrom[cells.length] ?? 0, index + height);
        cells.push(offset === 0 ? cellText(cell) : null);
      }
    }
    for (const last = freeFrom.findLastIndex(isTaken); cells.length <= last; ) cells.push(null);
    return cells;
  });
}

/** The index of a column. A header may be named as `update` gives it, or as it is written. */
function indexOf(
  column: Column,
  written: readonly (string | null)[],
  updated: readonly unknown[],
  width: number,
): number {
  if (typeof column === "number") {
    if (column <= width) return column - 1;
    throw new ElementError(`The table has no column ${column}: it has ${counted(width, "column")}.`);
  }
  const index = (updated.includes(column) ? updated : written).indexOf(column);
  if (index >= 0) return index;
  const headers = written.filter((header) => header !== null);
  throw new ElementError(
    `The table has no column ${quote(column)}.${didYouMean(column, headers)} Its headers are: ${list(headers, quote)}.`,
  );
}

/** The rows among `nodes` as plain data. */
export function readTable(nodes: readonly AnyNode[], given: unknown): unknown[] {
  const options = checkedOptions<TableOptions<unknown>>("table()", given, RULES);
  const { as = "arrays", only, except, headers = true, update = (cell) => cell } = options;
  const written = gridOf(rowsIn(nodes));
  const rows = written.map((row) => row.map((cell) => (cell === null ? null : update(cell))));
  const [header, ...body] = rows;
  const [writtenHeader] = written;
  if (!header || !writtenHeader) return [];

  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0);
  const indexesOf = (columns: Column | readonly Column[]): number[] =>
    listOf(columns).map((column) => indexOf(column, writtenHeader, header, width));
  const removed = indexesOf(except ?? []);
  const picked = only === undefined ? Array.from({ length: width }, (_, index) => index) : indexesOf(only);
  const indexes = picked.filter((index) => !removed.includes(index));
  const at = (row: readonly unknown[], index: number): unknown => (index < row.length ? row[index] : null);

  if (as === "objects") {
    const keyed = indexes.filter((index) => typeof writtenHeader[index] === "string");
    return body.map((row) => Object.fromEntries(keyed.map((index) => [String(header[index]), at(row, index)])));
  }
  // A short row stays short, unless columns are asked for that it lacks.
  const arrays = (headers ? rows : body).map((row) =>
    indexes.filter((index) => only !== undefined || index < row.length).map((index) => at(row, index)),
  );
  return only === undefined || Array.isArray(only) ? arrays : arrays.flat();
}
