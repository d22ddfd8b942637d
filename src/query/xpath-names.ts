import { counted, didYouMean } from "../errors/wording.ts";

const words = (list: string): string[] => list.split(" ");

const taking = (least: number, most: number, names: string): [string, [number, number]][] =>
  words(names).map((name) => [name, [least, most]]);

/** The functions of XPath 1.0, with the least and the most arguments of each. */
const FUNCTIONS = new Map([
  ...taking(0, 0, "false last position true"),
  ...taking(0, 1, "local-name name namespace-uri normalize-space number string string-length"),
  ...taking(1, 1, "boolean ceiling count floor id lang not round sum"),
  ...taking(2, 2, "contains starts-with substring-after substring-before"),
  ...taking(2, 3, "substring"),
  ...taking(3, 3, "translate"),
  ...taking(2, Infinity, "concat"),
]);

/** Node tests and operators, which a bracket may follow too. */
const NOT_FUNCTIONS = words("comment node processing-instruction text and or div mod");

const AXES = words(
  "ancestor ancestor-or-self attribute child descendant descendant-or-self following following-sibling namespace parent preceding preceding-sibling self",
);

/** Each name, with the "(", "::" or ":" after it. */
const NAME = /([\p{L}_][\p{L}\p{M}\p{N}_.-]*)(?:\s*(\(|::|:))?/gu;

const withoutLiterals = (expression: string): string => expression.replace(/"[^"]*"|'[^']*'/g, "''");

/** The number of arguments of a call, given what follows its opening bracket. */
function argumentCount(rest: string): number {
  if (rest.trimStart().startsWith(")")) return 0;
  let [count, depth] = [1, 1];
  for (const character of rest) {
    if (character === "(") depth++;
    else if (character === ")" && --depth === 0) break;
    else if (character === "," && depth === 1) count++;
  }
  return count;
}

function checkCall(name: string, count: number): void {
  const arity = FUNCTIONS.get(name);
  if (!arity) throw new Error(`there is no function ${name}().${didYouMean(name, FUNCTIONS.keys())}`);
  const [least, most] = arity;
  if (count >= least && count <= most) return;
  const bound = least === most ? "" : count < least ? "at least " : "at most ";
  throw new Error(`${name}() takes ${bound}${counted(count < least ? least : most, "argument")}, not ${count}`);
}

/** Refuses faults that the library meets only if a node gets that far, so that a typo could pass for "no match". */
export function checkNames(expression: string): void {
  const code = withoutLiterals(expression);
  if (code.includes("$")) throw new Error("no variables are defined");
  for (const { 0: whole, 1: name = "", 2: mark, index } of code.matchAll(NAME)) {
    if (mark === "::" && !AXES.includes(name)) throw new Error(`there is no axis ${name}::.${didYouMean(name, AXES)}`);
    if (mark === "(" && !NOT_FUNCTIONS.includes(name)) checkCall(name, argumentCount(code.slice(index + whole.length)));
  }
}

/** The namespace prefixes that an expression uses. */
export const prefixesIn = (expression: string): string[] =>
  [...withoutLiterals(expression).matchAll(NAME)].flatMap(([, name = "", mark]) => (mark === ":" ? name : []));
