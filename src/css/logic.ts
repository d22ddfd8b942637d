import { type Component, splitAt } from "./tokens.ts";

/** Undefined is "unknown", which stays so under `not`, and counts as false in the end. */
export type Truth = boolean | undefined;

const negated = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);

/** Evaluates `not`, `and`, `or` and brackets. `test` judges what else stands in brackets. Null if it is no condition. */
export function evaluate(parts: readonly Component[], test: (term: Component) => Truth): Truth | null {
  const term = ([only, ...rest]: readonly Component[]): Truth | null => {
    if (!only?.children || rest.length > 0) return null;
    const nested = only.word === "(" ? evaluate(only.children, test) : null;
    return nested === null ? test(only) : nested;
  };
  if (parts[0]?.word === "not") {
    const truth = term(parts.slice(1));
    return truth === null ? null : negated(truth);
  }
  const isAny = parts[1]?.word === "or";
  const truths = splitAt(parts, ({ word }) => word === (isAny ? "or" : "and")).map(term);
  if (truths.includes(null)) return null;
  return truths.includes(isAny) ? isAny : truths.includes(undefined) ? undefined : !isAny;
}
