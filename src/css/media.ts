// Media queries, on the screen of a desktop browser with a mouse.

import { calc } from "@csstools/css-calc";
import { evaluate, type Truth } from "./logic.ts";
import { type Component, componentsOf, isComma, splitAt, T } from "./tokens.ts";

export interface Screen {
  readonly width: number;
  readonly height: number;
  /** The discrete features that differ from their first value. */
  readonly preferences?: Readonly<Record<string, string>> | undefined;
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
/** The units of fonts are those of the initial one, Times at 16 pixels. */
const FONT_LENGTHS = { em: 16, ex: 7.3, ch: 8, ic: 16, cap: 10.5, lh: 18 };
const LENGTHS = {
  px: 1,
  in: INCH,
  cm: INCH / 2.54,
  mm: INCH / 25.4,
  q: INCH / 101.6,
  pt: INCH / 72,
  pc: 16,
  ...FONT_LENGTHS,
};
const RESOLUTIONS = { dppx: 1, x: 1, dpi: 1 / INCH, dpcm: 2.54 / INCH };

/** What a feature is measured in. Empty for a number or a ratio. */
type Unit = "px" | "dppx" | "";

/** A feature that has a range: its value and its unit. */
const rangeOf = (name: string, { width, height }: Screen): [value: number, unit: Unit] | undefined =>
  new Map<string, [number, Unit]>([
    ["width", [width, "px"]],
    ["height", [height, "px"]],
    ["aspect-ratio", [width / height, ""]],
    ["resolution", [1, "dppx"]],
    ["-webkit-device-pixel-ratio", [1, ""]],
    ["color", [8, ""]],
    ["color-index", [0, ""]],
    ["monochrome", [0, ""]],
  ]).get(name.replace(/^device-(?=width|height|aspect)/, ""));

/** A dimension in pixels or in dots for each pixel. The small, large and dynamic viewports are all the window. */
function canonical(dimension: string, { width, height }: Screen): string {
  const [, digits, given = ""] = /^(.*\d)([a-z]+)$/.exec(dimension) ?? [];
  const unit = given.replace(/^(?:[sld]v|cq)/, "v").replace(/^r(?=e|c|ic|lh)/, "");
  const sides = {
    vw: width,
    vi: width,
    vh: height,
    vb: height,
    vmin: Math.min(width, height),
    vmax: Math.max(width, height),
  };
  for (const [sizes, name, scale] of [
    [LENGTHS, "px", 1],
    [sides, "px", 0.01],
    [RESOLUTIONS, "dppx", 1],
  ] as const)
    if (Object.hasOwn(sizes, unit)) return Number(digits) * Reflect.get(sizes, unit) * scale + name;
  return dimension;
}

const inCanonicalUnits = ({ type, word, children }: Component, screen: Screen): string =>
  children
    ? `${word}${children.map((child) => inCanonicalUnits(child, screen)).join(" ")})`
    : type === T.Dimension
      ? canonical(word, screen)
      : word;

/** A number, a dimension, a ratio or a math function. NaN if it is none, or is not in this unit. */
function amountOf(parts: readonly Component[], unit: Unit, screen: Screen): number {
  const [only, slash, divisor, ...rest] = parts;
  if (only && slash?.word === "/" && divisor && rest.length === 0 && unit === "")
    return amountOf([only], unit, screen) / amountOf([divisor], unit, screen);
  if (!only || slash) return Number.NaN;
  const written = inCanonicalUnits(only, screen);
  const solved = only.children ? calc(written) : written;
  const amount = Number.parseFloat(solved);
  const hasUnit = /[a-z]*$/.exec(solved)?.[0] === unit || (only.type === T.Number && amount === 0 && unit === "px");
  return hasUnit && !solved.endsWith("%") ? amount : Number.NaN;
}

function compare(left: number, operator: string, right: number): Truth {
  if (Number.isNaN(left + right)) return undefined;
  const order = Math.abs(left - right) < 1e-6 ? "=" : left < right ? "<" : ">";
  return operator.includes(order);
}

function plainFeature(name: string, given: readonly Component[] | undefined, screen: Screen): Truth {
  const sides = screen.height >= screen.width ? ["portrait", "landscape"] : ["landscape", "portrait"];
  const values = name === "orientation" ? sides : DISCRETE.get(name);
  const actual = values && (screen.preferences?.[name] ?? values[0]);
  if (actual && !given) return !/^(none|no-preference|0)$/.test(actual);
  if (values)
    return given?.length === 1 && values.includes(given[0]?.word as string) ? given[0]?.word === actual : undefined;
  const [, vendor = "", bound, rest] = /^(-webkit-)?(?:(min|max)-)?(.*)$/s.exec(name) as RegExpExecArray;
  const [value, unit] = rangeOf(vendor + rest, screen) ?? [];
  if (value === undefined || unit === undefined || (bound && !given)) return undefined;
  return given
    ? compare(value, { min: ">=", max: "<=" }[bound as string] ?? "=", amountOf(given, unit, screen))
    : value !== 0;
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
  const [value, unit] = rangeOf(operands[at]?.[0]?.word ?? "", screen) ?? [];
  const isWellFormed =
    /^(=|[<>]=?|<=? <=?|>=? >=?)$/.test(operators.join(" ")) && operands.length === operators.length + 1;
  if (value === undefined || unit === undefined || !isWellFormed) return undefined;
  const amounts = operands.map((each, index) => (index === at ? value : amountOf(each, unit, screen)));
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
