import { tokenize, tokenTypes } from "css-tree/tokenizer";
import { CHECK } from "./limits.ts";

export const T = tokenTypes;

/** By the type of the token that opens a bracket. */
const CLOSERS: readonly (number | undefined)[] = Object.assign([], {
  [T.Function]: T.RightParenthesis,
  [T.LeftParenthesis]: T.RightParenthesis,
  [T.LeftSquareBracket]: T.RightSquareBracket,
  [T.LeftCurlyBracket]: T.RightCurlyBracket,
});

/** A text as CSS tokens, without its comments. An unclosed bracket runs to the end, as in a browser. */
export class Tokens {
  readonly types: Uint8Array;
  /** For each token, the index after it, or after its closing bracket. */
  readonly next: Uint32Array;
  readonly #source: string;
  readonly #starts: Uint32Array;
  readonly #ends: Uint32Array;

  constructor(source: string) {
    // No token is shorter than a character.
    const types = new Uint8Array(source.length);
    const next = new Uint32Array(source.length);
    const starts = new Uint32Array(source.length);
    const ends = new Uint32Array(source.length);
    const open: number[] = [];
    let count = 0;
    let closer: number | undefined;
    tokenize(source, (type, start, end) => {
      if (type === T.Comment) return;
      const index = count++;
      types[index] = type;
      starts[index] = start;
      ends[index] = end;
      next[index] = count;
      if (type === closer) {
        next[open.pop() as number] = count;
        closer = open.length > 0 ? CLOSERS[types[open.at(-1) as number] as number] : undefined;
      } else if (CLOSERS[type]) {
        CHECK.nesting(open.push(index));
        closer = CLOSERS[type];
      }
    });
    for (const index of open) next[index] = count + 1;
    this.#source = source;
    this.types = types.subarray(0, count);
    this.next = next;
    this.#starts = starts;
    this.#ends = ends;
  }

  /** One token as it is written. Before the first there is none. */
  at(index: number): string {
    return index < 0 ? "" : this.#source.slice(this.#starts[index], this.#ends[index]);
  }

  /** The tokens from `start` up to `end`, as they are written, with any comments between them. */
  text(start: number, end: number): string {
    const last = Math.min(end, this.types.length) - 1;
    return last < start ? "" : this.#source.slice(this.#starts[start], this.#ends[last]);
  }
}

/** A token or, with `children`, a function or a pair of brackets. */
export interface Component {
  readonly type: number;
  /** The token, or what opens the brackets, in lower case. */
  readonly word: string;
  /** All of it, as it is written. */
  readonly text: string;
  /** What stands between its brackets. */
  readonly inner: string;
  readonly children?: readonly Component[] | undefined;
}

/** The components of a short text, without white space. */
export function componentsOf(text: string): Component[] {
  const tokens = new Tokens(text);
  CHECK.components(tokens.types.length);
  function read(start: number, end: number): Component[] {
    const found: Component[] = [];
    for (let at = start; at < Math.min(end, tokens.types.length); at = tokens.next[at] as number) {
      const [type, next] = [tokens.types[at] as number, tokens.next[at] as number];
      const children = CLOSERS[type] ? read(at + 1, next - 1) : undefined;
      const word = tokens.at(at).toLowerCase();
      if (type !== T.WhiteSpace)
        found.push({ type, word, text: tokens.text(at, next), inner: tokens.text(at + 1, next - 1), children });
    }
    return found;
  }
  return read(0, tokens.types.length);
}

export function splitAt(components: readonly Component[], isSeparator: (each: Component) => boolean): Component[][] {
  const parts: Component[][] = [[]];
  for (const each of components) {
    if (isSeparator(each)) parts.push([]);
    else parts.at(-1)?.push(each);
  }
  return parts;
}

export const isComma = ({ type }: Component): boolean => type === T.Comma;

export const joined = (components: readonly Component[]): string => components.map(({ text }) => text).join(" ");
