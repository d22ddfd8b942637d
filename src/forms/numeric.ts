import type { Element } from "domhandler";
import { keyword } from "../dom/nodes.ts";

const DAY = 86_400_000;
const WEEK = 7 * DAY;

/** Milliseconds since 1970, if the day exists. */
function utcDay(year: number, month: number, day: number): number | undefined {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return year > 0 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : undefined;
}

function parseNumber(text: string): number | undefined {
  const value = /^-?(\d+|\d*\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

function parseDate(text: string): number | undefined {
  const parts = /^(\d{4,})-(\d\d)-(\d\d)$/.exec(text);
  return parts ? utcDay(Number(parts[1]), Number(parts[2]), Number(parts[3])) : undefined;
}

function parseMonth(text: string): number | undefined {
  if (parseDate(`${text}-01`) === undefined) return undefined;
  return (Number(text.slice(0, -3)) - 1970) * 12 + Number(text.slice(-2)) - 1;
}

function parseWeek(text: string): number | undefined {
  const parts = /^(\d{4,})-W(\d\d)$/.exec(text);
  const year = Number(parts?.[1]);
  const fourthOfJanuary = parts ? utcDay(year, 1, 4) : undefined;
  if (fourthOfJanuary === undefined) return undefined;
  const firstMonday = fourthOfJanuary - ((new Date(fourthOfJanuary).getUTCDay() + 6) % 7) * DAY;
  const monday = firstMonday + (Number(parts?.[2]) - 1) * WEEK;
  // A week belongs to the year of its Thursday.
  return new Date(monday + 3 * DAY).getUTCFullYear() === year ? monday : undefined;
}

function parseTime(text: string): number | undefined {
  const parts = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d{1,3})?))?$/.exec(text);
  if (!parts) return undefined;
  return (Number(parts[1]) * 60 + Number(parts[2])) * 60_000 + Math.round(Number(parts[3] ?? 0) * 1000);
}

function parseDateTime(text: string): number | undefined {
  const [, datePart = "", timePart = ""] = /^([^T ]*)[T ](.*)$/.exec(text) ?? [];
  const [date, time] = [parseDate(datePart), parseTime(timePart)];
  return date === undefined || time === undefined ? undefined : date + time;
}

/** How an input type turns text into a number, and what its steps are. */
export interface NumericType {
  readonly parse: (text: string) => number | undefined;
  readonly example: string;
  readonly defaultStep: number;
  /** The parsed units in one unit of `step`. */
  readonly scale: number;
  readonly defaultBase?: number;
  /** Whether browsers round `step` to whole days, weeks or months. */
  readonly wholeSteps?: boolean;
}

export const NUMERIC_TYPES: ReadonlyMap<string, NumericType> = new Map([
  ["number", { parse: parseNumber, example: "1.5", defaultStep: 1, scale: 1 }],
  ["range", { parse: parseNumber, example: "50", defaultStep: 1, scale: 1 }],
  ["date", { parse: parseDate, example: "2030-12-31", defaultStep: 1, scale: DAY, wholeSteps: true }],
  ["month", { parse: parseMonth, example: "2030-12", defaultStep: 1, scale: 1, wholeSteps: true }],
  [
    "week",
    { parse: parseWeek, example: "2030-W52", defaultStep: 1, scale: WEEK, defaultBase: -3 * DAY, wholeSteps: true },
  ],
  ["time", { parse: parseTime, example: "23:59", defaultStep: 60, scale: 1000 }],
  ["datetime-local", { parse: parseDateTime, example: "2030-12-31T23:59", defaultStep: 60, scale: 1000 }],
]);

/** An input's `min`, `max` and `step`, in its type's units. */
export interface Bounds {
  readonly min: number | undefined;
  readonly max: number | undefined;
  /** Undefined for `step="any"`. */
  readonly step: number | undefined;
  readonly base: number;
}

function stepOf(input: Element, type: NumericType): number | undefined {
  if (keyword(input, "step") === "any") return undefined;
  const given = parseNumber(input.attribs.step ?? "") ?? 0;
  if (given <= 0) return type.defaultStep * type.scale;
  if (type.wholeSteps) return Math.max(1, Math.round(given)) * type.scale;
  return type.scale === 1 ? given : Math.max(1, Math.round(given * type.scale));
}

export function boundsOf(input: Element, type: NumericType): Bounds {
  const read = (name: string): number | undefined => type.parse(input.attribs[name] ?? "");
  const min = read("min");
  return { min, max: read("max"), step: stepOf(input, type), base: min ?? read("value") ?? type.defaultBase ?? 0 };
}

/** Drops the error that binary arithmetic adds to a decimal number. */
export const decimal = (value: number): number => Number(value.toPrecision(15));

/** Adds as decimals do. The error is relative to the larger term, so rounding the result alone would leave it in. */
export function decimalSum(one: number, other: number): number {
  const places = 14 - Math.floor(Math.log10(Math.max(Math.abs(one), Math.abs(other))));
  return places >= 0 && places <= 100 ? Number((one + other).toFixed(places)) : decimal(one + other);
}
