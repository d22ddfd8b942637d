// Attribute values and texts are most of a page, and the tokenizer reads them a character at a time. Those that hold
// nothing for it to act on are replaced by a mark before parsing, and put back in their order as nodes are made.
import type { ParentNode } from "domhandler";
import type { Token, TreeAdapter } from "parse5";
import { type TreeTypes, treeAdapter } from "./tree-adapter.ts";

/** No character reference gives this one: `&#128;` is the euro sign. */
export const MARK = "\u0080";
/**
 * A quoted value that is longer than "hidden", which the parser looks for, or a text between two tags. The white space
 * before a text stays, since that may go elsewhere in the tree.
 */
const PLAIN = /="[^"'<>&=\r\0]{7,}(?=")|>[\t\n ]*[^<>&\s\0][^<>&\r\0]*(?=<)/g;
/** On a longer page the garbage collector copies the waiting parts, which costs more than is saved. */
const MAX_LENGTH = 200_000;

export interface Abridged {
  /** With a mark in the place of each part. */
  readonly markup: string;
  readonly parts: readonly string[];
}

export type Hooks = Partial<TreeAdapter<TreeTypes>>;

export function abridge(whole: string): Abridged | undefined {
  if (whole.length > MAX_LENGTH || whole.includes(MARK)) return undefined;
  const parts: string[] = [];
  const markup = whole.replace(PLAIN, (match) => {
    let start = match[0] === "=" ? 2 : 1;
    if (start === 1) while (match[start] === " " || match[start] === "\n" || match[start] === "\t") start++;
    parts.push(match.slice(start));
    return match.slice(0, start) + MARK;
  });
  return { markup, parts };
}

/** Runs `parse` on abridged markup. Gives nothing if the result may differ from that of the whole. */
export function parseAbridged<Root extends ParentNode>(
  { markup, parts }: Abridged,
  parse: (markup: string, hooks: Hooks) => Root,
): Root | undefined {
  let restored = 0;
  const next = (): string => parts[restored++] as string;
  // What only looked like an attribute may be in the middle of a text, as in a script.
  const whole = (text: string): string =>
    text === MARK ? next() : text.includes(MARK) ? text.replaceAll(MARK, next) : text;
  // In place, since the parser may make several elements of one tag.
  function wholeValues(attributes: Token.Attribute[]): Token.Attribute[] {
    for (const attribute of attributes) if (attribute.value === MARK) attribute.value = next();
    return attributes;
  }

  const root = parse(markup, {
    createElement: (name, namespace, attributes) => treeAdapter.createElement(name, namespace, wholeValues(attributes)),
    createCommentNode: (data) => treeAdapter.createCommentNode(whole(data)),
    insertText: (parent, text) => treeAdapter.insertText(parent, whole(text)),
    insertTextBefore: (parent, text, reference) => treeAdapter.insertTextBefore(parent, whole(text), reference),
    adoptAttributes: (element, attributes) => treeAdapter.adoptAttributes(element, wholeValues(attributes)),
  });
  // A mark that came to no node has changed how a tag was read, or was dropped. Then the order is lost too.
  return restored === parts.length ? root : undefined;
}
