// Media queries, on the screen of a desktop browser with a mouse and no preferences.

import { evaluate, type Truth } from "./logic.ts";
import { type Component, componentsOf, isComma, splitAt, T } from "./tokens.ts";

export interface Screen {
  readonly width: number;
  readonly height: number;
}

/** Each with the values that it can have. The first is the one that holds. */
const DISCRETE = new Map(
  `hover: hover none; any-hover: hover none; pointer: fine coarse none; any-pointer: fine coarse none;
  prefers-color-scheme: light dark; prefers-reduced-motion: no-preference reduce; forced-colors: none active;
  prefers-reduced-transparency: no-preference reduce; prefers-contrast: no-preference more less custom;
  scripting: enabled none initial-only; update: fast slow none; color-gamut: srgb p3 rec2020; dynamic-range: standard high;
  overflow-block: scroll none paged; overflow-inline: scroll none; grid: 0 1; -webkit-transform-3d: 1 0;
  display-mode: browser standalone fullscreen minimal-ui picture-in-picture window-controls-overlay`
    .split(";")
    .map((line) => line.trim().split(/:? /))
    .map(([name, ...values]) => [name, values]),
);

const INCH = 96;
const LENGTHS = {
  px: 1,
  em: 16,
  rem: 16,
  ex: 8,
  ch: 8,
  in: INCH,
  cm: INCH / 2.54,
  mm: INCH / 25.4,
  q: INCH / 101.6,
  pt: INCH / 72,
  pc: 16,
};
const RESOLUTIONS = { dppx: 1, x: 1, dpi: 1 / INCH, dpcm: 2.54 / INCH };

type Units = Readonly<Record<string, number>>;

/** A feature that has a range: its value, and the units that it is compared in. */
function rangeOf(name: string, { width, height }: Screen): [value: number, units: Units] | undefined {
  const lengths = { ...LENGTHS, vw: width / 100, vh: height / 100 };
  const plain = { "": 1 };
  return new Map<string, [number, Units]>([
    ["width", [width, lengths]],
    ["height", [height, lengths]],
    ["aspect-ratio", [width / height, plain]],
    ["resolution", [1, RESOLUTIONS]],
    ["-webkit-device-pixel-ratio", [1, plain]],
    ["color", [8, plain]],
    ["color-index", [0, plain]],
    ["monochrome", [0, plain]],
  ]).get(name.replace(/^device-(?=width|height|aspect)/, ""));
}

/** A number, a ratio or a `calc()`. NaN if it is none. */
function amountOf(parts: readonly Component[], units: Units, isInCalc = false): number {
  for (const operators of isInCalc ? ["+-", "*/"] : ["/"]) {
    const at = parts.findLastIndex(({ type, word }) => type === T.Delim && operators.includes(word));
    if (at < 0) continue;
    const [left, right] = [
      amountOf(parts.slice(0, at), units, isInCalc),
      amountOf(parts.slice(at + 1), units, isInCalc),
    ];
    return { "+": left + right, "-": left - right, "*": left * right }[parts[at]?.word as string] ?? left / right;
  }
  const [only, ...rest] = parts;
  if (!only || rest.length > 0) return Number.NaN;
  if (only.word === "calc(" || (only.word === "(" && isInCalc)) return amountOf(only.children ?? [], units, true);
  const number = Number.parseFloat(only.word);
  if (only.type === T.Number && (isInCalc || number === 0)) return number;
  return number * (units[/[a-z%]*$/.exec(only.word)?.[0] ?? ""] ?? Number.NaN);
}

function compare(left: number, operator: string, right: number): Truth {
  if (Number.isNaN(left + right)) return undefined;
  const order = Math.abs(left - right) < 1e-6 ? "=" : left < right ? "<" : ">";
  return operator.includes(order);
}

function plainFeature(name: string, given: readonly Component[] | undefined, screen: Screen): Truth {
  const sides = screen.height >= screen.width ? ["portrait", "landscape"] : ["landscape", "portrait"];
  const values = name === "orientation" ? sides : DISCRETE.get(name);
  if (values && !given) return !/^(none|no-preference|0)$/.test(values[0] as string);
  if (values)
    return given?.length === 1 && values.includes(given[0]?.word as string) ? given[0]?.word === values[0] : undefined;
  const [, vendor = "", bound, rest] = /^(-webkit-)?(?:(min|max)-)?(.*)$/s.exec(name) as RegExpExecArray;
  const [value, units] = rangeOf(vendor + rest, screen) ?? [];
  if (value === undefined || !units || (bound && !given)) return undefined;
  return given ? compare(value, { min: ">=", max: "<=" }[bound as string] ?? "=", amountOf(given, units)) : value !== 0;
}

/** `width >= 40em`, or `40em <= width < 60em`. */
function rangeFeature(parts: readonly Component[], screen: Screen): Truth {
  const isOperator = ({ word }: Component): boolean => /^[<>=]$/.test(word);
  const operands = splitAt(parts, isOperator).filter((each) => each.length > 0);
  const operators = parts
    .map((each) => (isOperator(each) ? each.word : " "))
    .join("")
    .trim()
    .split(/ +/);
  const at = operands.findIndex(([first, ...rest]) => first?.type === T.Ident && rest.length === 0);
  const [value, units] = rangeOf(operands[at]?.[0]?.word ?? "", screen) ?? [];
  const isWellFormed =
    /^(=|[<>]=?|<=? <=?|>=? >=?)$/.test(operators.join(" ")) && operands.length === operators.length + 1;
  if (value === undefined || !units || !isWellFormed) return undefined;
  const amounts = operands.map((each, index) => (index === at ? value : amountOf(each, units)));
  const truths = operators.map((operator, index) =>
    compare(amounts[index] as number, operator, amounts[index + 1] as number),
  );
  return truths.includes(undefined) ? undefined : truths.every(Boolean);
}

function feature({ word, children = [] }: Component, screen: Screen): Truth {
  const [name, colon, ...value] = children;
  if (word !== "(" || !name) return undefined;
  if (colon && colon.type !== T.Colon) return rangeFeature(children, screen);
  return plainFeature(name.word, colon && value, screen);
}

function matchesQuery(parts: readonly Component[], screen: Screen): boolean {
  const test = (term: Component): Truth => feature(term, screen);
  const hasModifier = /^(not|only)$/.test(parts[0]?.word ?? "") && parts[1]?.type === T.Ident;
  const [type, and, ...condition] = parts.slice(hasModifier ? 1 : 0);
  if (type?.type !== T.Ident || type.word === "not") return evaluate(parts, test) === true;
  const truth = and ? (and.word === "and" && condition[1]?.word !== "or" ? evaluate(condition, test) : null) : true;
  if (truth === null || /^(only|and|or|layer)$/.test(type.word)) return false;
  return (/^(all|screen)$/.test(type.word) && truth) === (parts[0]?.word !== "not");
}

/** Whether any query of a list matches. An empty list does. */
export function matchesMedia(list: string, screen: Screen): boolean {
  const components = list ? componentsOf(list) : [];
  return components.length === 0 || splitAt(components, isComma).some((query) => matchesQuery(query, screen));
}
