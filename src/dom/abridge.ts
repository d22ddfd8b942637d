// Attribute values and texts are most of a page, and the tokenizer reads them a character at a time. Those that hold
// nothing for it to act on are replaced by a mark before parsing, and put back in their order as nodes are made.
import type { ParentNode } from "domhandler";
import type { Token, TreeAdapter } from "parse5";
import { type TreeTypes, treeAdapter } from "./tree-adapter.ts";

/** No character reference gives this one: `&#128;` is the euro sign. */
const MARK = "\u0080";
/**
 * A quoted value that is longer than "hidden", which the parser looks for, or a text between two tags. One that starts
 * with white space stays, since that part may go elsewhere in the tree.
 */
const PLAIN = /="[^"'<>&=\r\0]{8,}(?=")|>[^<>&\s\0][^<>&\r\0]{3,}(?=<)/g;
/** On a longer page the garbage collector copies the waiting parts, which costs more than is saved. */
const MAX_LENGTH = 200_000;

/** Runs `parse` on abridged markup. Gives nothing if the result may differ from that of the whole. */
export function parseAbridged<Root extends ParentNode>(
  markup: string,
  parse: (abridged: string, hooks: Partial<TreeAdapter<TreeTypes>>) => Root,
): Root | undefined {
  if (markup.length > MAX_LENGTH || markup.includes(MARK)) return undefined;
  const parts: string[] = [];
  const abridged = markup.replace(PLAIN, (match) => {
    const isText = match[0] === ">";
    parts.push(match.slice(isText ? 1 : 2));
    return isText ? `>${MARK}` : `="${MARK}`;
  });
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

  const root = parse(abridged, {
    createElement: (name, namespace, attributes) => treeAdapter.createElement(name, namespace, wholeValues(attributes)),
    createCommentNode: (data) => treeAdapter.createCommentNode(whole(data)),
    insertText: (parent, text) => treeAdapter.insertText(parent, whole(text)),
    insertTextBefore: (parent, text, reference) => treeAdapter.insertTextBefore(parent, whole(text), reference),
    adoptAttributes: (element, attributes) => treeAdapter.adoptAttributes(element, wholeValues(attributes)),
  });
  // A mark that came to no node has changed how a tag was read, or was dropped. Then the order is lost too.
  return restored === parts.length ? root : undefined;
}
