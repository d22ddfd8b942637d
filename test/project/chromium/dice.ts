import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** Random choices from a seed. */
export function diceOf(seed: number) {
  const source = xoroshiro128plus(seed);
  // Neighbouring seeds begin alike.
  source.jump();
  const between = (low: number, high: number) => uniformInt(source, low, high);
  const pick = (...values) => values[between(0, values.length - 1)];
  const onceIn = (times: number) => between(1, times) === 1;
  return {
    between,
    pick,
    onceIn,
    /** One of `values` once in `times`, else nothing. */
    maybe: (times: number, ...values) => (onceIn(times) ? pick(...values) : ""),
    some: (low: number, high: number, make: () => string) => Array.from({ length: between(low, high) }, make).join(""),
  };
}

export type Dice = ReturnType<typeof diceOf>;

/** Leaves out those without a value. `true` stands for an empty one. */
export const attributes = (values: Record<string, string | boolean>) =>
  Object.entries(values)
    .map(([name, value]) =>
      value === true ? ` ${name}` : value ? ` ${name}="${value.replaceAll('"', "&quot;")}"` : "",
    )
    .join("");

/** Makes fields, each with a label of its own. */
export function fieldsOf({ pick, maybe, onceIn }: Dice) {
  let count = 0;
  return (extra = "") => {
    const common = `aria-label=f${++count}${attributes({ name: pick("a", "a", "b", "c[d]", "é"), disabled: onceIn(20) })}${extra}`;
    const value = attributes({ value: maybe(2, "1", "x y", "&=+é") });
    return pick(
      `<input type=text ${common}${value}${maybe(10, " required")}>`,
      `<input type=text ${common}${value}>`,
      `<input type=checkbox ${common}${value}${maybe(2, " checked")}>`,
      `<select ${common}${maybe(4, " multiple")}><option>One</option><option value=2${maybe(2, " selected")}>Two</option></select>`,
      `<textarea ${common}>${maybe(2, "l1\nl2")}</textarea>`,
    );
  };
}
