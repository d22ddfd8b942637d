import { diceOf } from "../dice.ts";
import { htmxCase } from "./htmx-pages.ts";
import { turboCase } from "./turbo-pages.ts";

/** The pages of a seed, and the dice that go on to choose its steps. */
export function caseOf(library: string, seed: number) {
  const dice = diceOf(seed);
  return { spec: library === "turbo" ? turboCase(dice) : htmxCase(dice, library), dice };
}
