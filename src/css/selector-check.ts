// Whether Chromium accepts a selector, and its specificity.

import { isTraversal, type PseudoSelector, parse, type Selector, SelectorType } from "css-what";
import nthCheck from "nth-check";
import { ShadowRoot } from "../dom/nodes.ts";
import { flatClosest } from "../dom/shadow.ts";
import { childElements } from "../dom/walk.ts";
import { CHECK } from "./limits.ts";
import { type Extras, isOwnPseudo, type Matcher, matcherOf, own, type Subject } from "./matching.ts";
import { T, type Tokens } from "./tokens.ts";

const [ID, CLASS, TYPE] = [2 ** 20, 2 ** 10, 1];

const STRUCTURAL = /^(root|(first|last|only)-(child|of-type))$/;
const NTH = /^\s*(even|odd|[+-]?\d+|[+-]?\d*n(?:\s*[+-]\s*\d+)?)(?:\s+of\s+(.+))?\s*$/is;
const PSEUDO_ELEMENTS =
  /^(-webkit-.*|after|backdrop|before|checkmark|column|cue|details-content|file-selector-button|first-letter|first-line|grammar-error|highlight|marker|part|picker|picker-icon|placeholder|scroll-button|scroll-marker(-group)?|search-text|selection|slotted|spelling-error|target-text|view-transition(-.*)?)$/;
const OUTSIDE_BRACKETS = new Set<number>([
  T.Ident,
  T.Hash,
  T.Delim,
  T.Colon,
  T.Comma,
  T.WhiteSpace,
  T.Function,
  T.LeftSquareBracket,
]);

export class Invalid extends Error {}

/** It is always caught, and a stack for each would cost more than the parse. */
const INVALID = new Invalid();

export function invalid(): never {
  throw INVALID;
}

/** css-what takes more than a browser does, such as `.1a` and `a..b`. */
export function checkTokens(tokens: Tokens): void {
  for (let at = 0; at < tokens.types.length; at = tokens.next[at] as number) {
    const [type, text] = [tokens.types[at] as number, tokens.at(at)];
    const isStray = type === T.Delim && (text === "." ? tokens.types[at + 1] !== T.Ident : !"*>+~|".includes(text));
    if (!OUTSIDE_BRACKETS.has(type) || isStray || /^#-?\d/.test(text)) invalid();
  }
}

interface Checked {
  readonly parts: Selector[];
  readonly specificity: number;
}

const pseudo = (name: string, data: PseudoSelector["data"] = null): Selector => ({
  type: SelectorType.Pseudo,
  name,
  data,
});
const NEVER = pseudo(own("never"));

const highest = (list: readonly Checked[]): number => Math.max(0, ...list.map(({ specificity }) => specificity));

export function parsed(text: string): Selector[][] {
  try {
    return parse(text);
  } catch {
    return invalid();
  }
}

/** Rewrites one selector of a list for `matcherOf`, and throws `Invalid` for one that a browser refuses. */
export class Checker {
  readonly extras: Extras = {};
  #count = 0;

  check(parts: readonly Selector[], mayBeRelative = false): Checked {
    this.#count += parts.length;
    CHECK.simpleSelectors(this.#count);
    const [first, last] = [parts[0], parts.at(-1)];
    if (!first || !last || isTraversal(last) || (isTraversal(first) && !mayBeRelative)) invalid();
    const checked = parts.map((part, index) => {
      const before = parts[index - 1];
      if (part.type === "tag" && before && !isTraversal(before)) invalid();
      return this.#simple(part);
    });
    return { parts: checked.map(([part]) => part), specificity: checked.reduce((sum, [, each]) => sum + each, 0) };
  }

  /** The matcher of a list that stands as text in an argument. */
  argument(text: string): [Matcher, specificity: number] {
    const list = parsed(text).map((parts) => this.check(parts));
    return [
      matcherOf(
        [
          pseudo(
            "is",
            list.map(({ parts }) => parts),
          ),
        ],
        this.extras,
      ),
      highest(list),
    ];
  }

  #extra(matcher: Matcher): Selector {
    const name = own(`extra-${Object.keys(this.extras).length}`);
    this.extras[name] = matcher;
    return pseudo(name);
  }

  #simple(part: Selector): [Selector, specificity: number] {
    switch (part.type) {
      case "attribute":
        return part.action === "not"
          ? invalid()
          : [part, part.name === "id" && part.ignoreCase === "quirks" ? ID : CLASS];
      case "tag":
      case "universal":
        return [{ ...part, namespace: part.namespace === "*" ? null : part.namespace }, part.type === "tag" ? TYPE : 0];
      case "pseudo-element":
        return PSEUDO_ELEMENTS.test(part.name) ? [NEVER, TYPE] : invalid();
      case "pseudo":
        return Array.isArray(part.data)
          ? this.#withList(part.name, part.data)
          : this.#pseudoClass(part.name, part.data);
      default:
        return part.type === "parent" || part.type === "column-combinator" ? invalid() : [part, 0];
    }
  }

  #withList(name: string, given: Selector[][]): [Selector, number] {
    const forgives = name === "is" || name === "where";
    const list = given.flatMap((parts) => {
      try {
        return parts.some(({ type }) => type === "pseudo-element") ? invalid() : this.check(parts, name === "has");
      } catch (error) {
        if (forgives && error instanceof Invalid) return [];
        throw error;
      }
    });
    if (list.length === 0) return forgives ? [NEVER, 0] : invalid();
    const data = list.map(({ parts }) => parts);
    if (forgives || name === "not" || name === "has") return [pseudo(name, data), name === "where" ? 0 : highest(list)];
    if (name !== "host" && name !== "host-context") invalid();
    const test = matcherOf([pseudo("is", data)], this.extras);
    const matches: Matcher = (root) =>
      root instanceof ShadowRoot &&
      (name === "host" ? test(root.parent) : flatClosest(root.parent, test) !== undefined);
    return [pseudo("is", [[pseudo(own("host")), this.#extra(matches)]]), CLASS + highest(list)];
  }

  #pseudoClass(name: string, argument: string | null): [Selector, number] {
    if (argument === null)
      return [STRUCTURAL.test(name) ? pseudo(name) : isOwnPseudo(name) ? pseudo(own(name)) : invalid(), CLASS];
    if (isOwnPseudo(`${name}()`)) return [pseudo(own(`${name}()`), argument), CLASS];
    if (name === "lang") return [pseudo(name, argument), CLASS];
    const [, formula, among] = /^nth-(last-)?(child|of-type)$/.test(name) ? (NTH.exec(argument) ?? []) : [];
    if (!formula) return invalid();
    if (!among) return [pseudo(name, formula), CLASS];
    const [test, specificity] = this.argument(among);
    const fits = nthCheck(formula);
    const matches: Matcher = (subject) => {
      const peers: Subject[] =
        subject instanceof ShadowRoot || !subject.parent ? [] : childElements(subject.parent).filter(test);
      return peers.includes(subject) && fits((name.includes("last") ? peers.reverse() : peers).indexOf(subject));
    };
    return [this.#extra(matches), CLASS + specificity];
  }
}
