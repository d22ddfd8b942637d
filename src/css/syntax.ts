// "Consume a block's contents" of CSS Syntax, with its recovery from errors. css-tree's own parser takes a nested rule
// that does not begin with `&` for a declaration.

import { ident } from "css-tree/utils";
import { isCustom } from "./properties.ts";
import { T, type Tokens } from "./tokens.ts";

/** Reads the contents of a rule's block, into the listener that it is given. */
export type Block = (listener: Listener) => void;

export interface Listener {
  wants(property: string): boolean;
  declaration(property: string, value: string, isImportant: boolean): void;
  styleRule(selector: string, block: Block): void;
  atRule(name: string, prelude: string, block: Block | undefined): void;
}

const IMPORTANT = /!(?:\s|\/\*[^*]*\*\/)*important$/i;

const decoded = (name: string): string => (name.includes("\\") ? ident.decode(name) : name);

/** `holdsDeclarations` is false at the top of a sheet, where a semicolon ends no rule. */
export function readContents(
  tokens: Tokens,
  start: number,
  end: number,
  holdsDeclarations: boolean,
  listener: Listener,
): void {
  const { types, next } = tokens;
  const limit = Math.min(end, types.length);

  function find(from: number, one: number, other: number): number {
    let at = from;
    while (at < limit && types[at] !== one && types[at] !== other) at = next[at] as number;
    return Math.min(at, limit);
  }
  const blockAt =
    (at: number, isNested: boolean): Block =>
    (inner) =>
      readContents(tokens, at + 1, (next[at] as number) - 1, isNested, inner);

  /** Gives where it ends, if it is a declaration. */
  function readDeclaration(at: number): number | undefined {
    let colon = at + 1;
    while (types[colon] === T.WhiteSpace) colon++;
    if (types[at] !== T.Ident || types[colon] !== T.Colon) return undefined;
    const name = decoded(tokens.at(at));
    const stop = find(colon, T.Semicolon, isCustom(name) ? T.Semicolon : T.LeftCurlyBracket);
    if (stop < limit && types[stop] === T.LeftCurlyBracket) return undefined;
    const property = isCustom(name) ? name : name.toLowerCase();
    if (listener.wants(property)) {
      const value = tokens.text(colon + 1, stop).trim();
      listener.declaration(property, value.replace(IMPORTANT, "").trim(), IMPORTANT.test(value));
    }
    return stop + 1;
  }

  function readRule(at: number): number {
    const isAtRule = types[at] === T.AtKeyword;
    const stop = find(at, T.LeftCurlyBracket, isAtRule || holdsDeclarations ? T.Semicolon : T.LeftCurlyBracket);
    const hasBlock = stop < limit && types[stop] === T.LeftCurlyBracket;
    if (isAtRule) {
      const name = decoded(tokens.at(at).slice(1)).toLowerCase();
      const block = hasBlock ? blockAt(stop, holdsDeclarations || name === "scope" || name === "property") : undefined;
      listener.atRule(name, tokens.text(at + 1, stop).trim(), block);
    } else if (hasBlock) listener.styleRule(tokens.text(at, stop), blockAt(stop, true));
    return hasBlock ? (next[stop] as number) : stop + 1;
  }

  for (let at = start; at < limit; ) {
    const type = types[at];
    if (type === T.WhiteSpace || (holdsDeclarations ? type === T.Semicolon : type === T.CDO || type === T.CDC)) at++;
    else at = (holdsDeclarations ? readDeclaration(at) : undefined) ?? readRule(at);
  }
}
