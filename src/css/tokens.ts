import { tokenize, tokenTypes } from "css-tree/tokenizer";
import { MissingSheet } from "../errors/errors.ts";

export const T = tokenTypes;

const MAX_NESTING = 128;

const CLOSERS = new Map<number, number>([
  [T.Function, T.RightParenthesis],
  [T.LeftParenthesis, T.RightParenthesis],
  [T.LeftSquareBracket, T.RightSquareBracket],
  [T.LeftCurlyBracket, T.RightCurlyBracket],
]);

export const overLimit = (what: string): Error => new MissingSheet(`A style sheet ${what}, which is over the limit.`);

/** A text as CSS tokens, without its comments. An unclosed bracket runs to the end, as in a browser. */
export class Tokens {
  readonly types: number[] = [];
  /** For each token, the index after it, or after its closing bracket. */
  readonly next: number[] = [];
  readonly #source: string;
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];

  constructor(source: string) {
    const { types, next } = this;
    const open: number[] = [];
    let closer: number | undefined;
    this.#source = source;
    tokenize(source, (type, start, end) => {
      if (type === T.Comment) return;
      this.#starts.push(start);
      this.#ends.push(end);
      next.push(types.push(type));
      if (type === closer) {
        next[open.pop() as number] = types.length;
        closer = CLOSERS.get(types[open.at(-1) ?? -1] ?? -1);
      } else if (CLOSERS.has(type)) {
        if (open.push(types.length - 1) > MAX_NESTING) throw overLimit(`nests more than ${MAX_NESTING} brackets`);
        closer = CLOSERS.get(type);
      }
    });
    for (const index of open) next[index] = types.length + 1;
  }

  /** One token as it is written. */
  at(index: number): string {
    return this.#source.slice(this.#starts[index], this.#ends[index]);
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
  function read(start: number, end: number): Component[] {
    const found: Component[] = [];
    for (let at = start; at < Math.min(end, tokens.types.length); at = tokens.next[at] as number) {
      const [type, next] = [tokens.types[at] as number, tokens.next[at] as number];
      const children = CLOSERS.has(type) ? read(at + 1, next - 1) : undefined;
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
