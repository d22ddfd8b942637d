// The bounds on style sheets. Below them, time and memory grow in step with the input.

import { MissingSheet } from "../errors/errors.ts";

export class OverLimit extends MissingSheet {
  /** Completes "A style sheet …". */
  readonly excess: string;

  constructor(what: string) {
    super(`A style sheet ${what}, which is over the limit.`);
    this.excess = `${what}, which is over the limit`;
  }
}

/** A check that throws for a count above `max`. `words` has `#` in the place of that number. */
const atMost =
  (max: number, words: string) =>
  (count: number): void => {
    if (count > max) throw new OverLimit(words.replace("#", String(max)));
  };

const MEBI = 1024 * 1024;

export const CHECK = {
  characters: atMost(16 * MEBI, "has more than # characters"),
  rules: atMost(500_000, "has more than # rules"),
  declarations: atMost(250_000, "has more than # declarations that may hide something"),
  preliminaries: atMost(10_000, "has more than # layers and imports"),
  /** Of one group of properties: each selector counts once for each declaration of its rule. */
  candidates: atMost(100_000, "has more than # selectors that may hide something"),
  candidateText: atMost(4 * MEBI, "has more than # characters of selectors that may hide something"),
  nesting: atMost(128, "nests more than # brackets"),
  components: atMost(10_000, "has a condition, a list or a value of more than # tokens"),
  layerName: atMost(1000, "has a layer's name of more than # characters"),
  selectorList: atMost(200_000, "has a selector list, with those that it is nested in, of more than # characters"),
  /** css-select matches them by recursion. */
  simpleSelectors: atMost(1000, "has a selector of more than # parts"),
};
