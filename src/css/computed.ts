import type { Element } from "domhandler";
import { rootOf } from "../dom/nodes.ts";
import { flatParent } from "../dom/shadow.ts";
import type { StyleProperty } from "../dom/style-properties.ts";
import { isCssWide, PROPERTIES } from "../dom/style-properties.ts";
import { clip } from "../errors/wording.ts";
import { memoized } from "../support/objects.ts";
import { type Match, matchesOn, type Styling } from "./cascade.ts";
import { hasVariable, keywordsOf } from "./properties.ts";
import { groupOf } from "./sheet.ts";
import { componentsOf, isComma, joined } from "./tokens.ts";

/** Variables that double one another would fill the memory, and no keyword is this long. */
const MAX_VALUE = 10_000;
const MAX_CHAIN = 200;

/** The values of a page's elements while it stays as it is. Each is worked out when it is first asked for. */
export class Computed {
  readonly #styling: Styling;
  readonly #matches = new Map<string, Map<Element, Match[]>>();
  readonly #variables = new Map<string, Map<Element, string | undefined>>();
  /** The variables that are being worked out, and those of them that turned out to depend on themselves. */
  readonly #chain: { element: Element; name: string; isCyclic?: boolean }[] = [];

  constructor(styling: Styling) {
    this.#styling = styling;
  }

  /** A keyword of the property, "inherit" or "revert". Undefined if the page does not set it. */
  valueFor(element: Element, property: StyleProperty): string | undefined {
    const [match, value] = this.#winner(element, property);
    if (value === undefined) return match && "revert-layer";
    const { valid, initial, inherits } = PROPERTIES[property];
    if (valid.test(value) || value === "revert") return value;
    if (value === "initial" || (value !== "inherit" && !inherits)) return initial;
    const parent = inherits ? undefined : flatParent(element);
    return parent && property !== "display" ? (this.valueFor(parent, property) ?? initial) : "inherit";
  }

  blame(element: Element, property: StyleProperty): string | undefined {
    const [{ source, declaration } = {}] = this.#winner(element, property);
    const { selectors, condition } = declaration?.place ?? {};
    return (
      source && `by the rule "${clip(String(selectors))}"${condition ? ` under ${condition}` : ""} in ${source.name}`
    );
  }

  /** The declaration that counts, and its value with variables filled in. Without a value, each has been reverted. */
  #winner(element: Element, property: string): [match?: Match | undefined, value?: string] {
    const group = groupOf(property);
    const known = memoized(this.#matches, group, () => new Map());
    let reverted: Match | undefined;
    for (const match of memoized(known, element, () => matchesOn(element, group, this.#styling))) {
      const { declaration, context, layer } = match;
      const isPassedOver = reverted && context === reverted.context && layer >= reverted.layer;
      if (declaration.property !== property || isPassedOver) continue;
      const filled = hasVariable(declaration.value)
        ? (this.#filled(element, declaration.value) ?? "unset")
        : declaration.value;
      const value = group === "" || isCssWide(filled.toLowerCase()) ? keywordsOf(filled) : filled;
      if (value !== "revert-layer") return [match, value];
      reverted = match;
    }
    return [reverted];
  }

  /** Undefined if a variable without a fallback has no value. */
  #filled(element: Element, text: string): string | undefined {
    const parts = componentsOf(text).map(({ word, text: written, children = [] }) => {
      if (word !== "var(") return written;
      const comma = children.findIndex(isComma);
      const value = this.#variable(element, children[0]?.text ?? "");
      return value ?? (comma < 0 ? undefined : this.#filled(element, joined(children.slice(comma + 1))));
    });
    const value = parts.includes(undefined) ? undefined : parts.join(" ").trim();
    return value !== undefined && value.length <= MAX_VALUE ? value : undefined;
  }

  #variable(element: Element, name: string): string | undefined {
    const known = memoized(this.#variables, name, () => new Map<Element, string | undefined>());
    if (known.has(element)) return known.get(element);
    const chain = this.#chain;
    const start = chain.findIndex((link) => link.element === element && link.name === name);
    for (const link of start < 0 ? [] : chain.slice(start)) link.isCyclic = true;
    if (start >= 0 || chain.length > MAX_CHAIN) return undefined;

    chain.push({ element, name });
    const [match, given = "unset"] = this.#winner(element, name);
    const isCyclic = chain.pop()?.isCyclic;
    const { inherits = true, initial } = this.#styling.trees.get(rootOf(element))?.registrationOf(name) ?? {};
    // A variable that refers to a missing one has no value, where one that is merely not set inherits.
    const isInvalid = isCyclic || (given === "unset" && hasVariable(match?.declaration.value ?? ""));
    const parent =
      !isInvalid && (given === "inherit" || (inherits && given !== "initial")) ? flatParent(element) : undefined;
    const value = isCyclic || isCssWide(given) ? (parent ? this.#variable(parent, name) : initial) : given;
    known.set(element, value);
    return value;
  }
}
