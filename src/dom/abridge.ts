// Long attribute values are half of a typical page, and the tokenizer reads them a character at a time. Those that
// hold nothing for it to act on are replaced by their number before parsing, and put back as elements are made.
import type { ParentNode } from "domhandler";
import type { TreeAdapter } from "parse5";
import { contentOf, isElement } from "./nodes.ts";
import { type TreeTypes, treeAdapter } from "./tree-adapter.ts";

/** No character reference gives this one: `&#128;` is the euro sign. */
const MARK = "\u0080";
const PLAIN_VALUE = /="[^"'<>&=\r\0]{24,}"/g;
const STAND_IN = new RegExp(`${MARK}(\\d+)`, "g");

/** Runs `parse` on abridged markup. Gives nothing if the result may differ from that of the whole. */
export function parseAbridged<Root extends ParentNode>(
  markup: string,
  parse: (abridged: string, hooks: Partial<TreeAdapter<TreeTypes>>) => Root,
): Root | undefined {
  if (markup.includes(MARK)) return undefined;
  const values: string[] = [];
  const abridged = markup.replace(PLAIN_VALUE, (match) => `="${MARK}${values.push(match.slice(2, -1)) - 1}"`);
  const restored = new Set<string>();
  function restore(_: unknown, number: string): string {
    restored.add(number);
    return values[Number(number)] as string;
  }

  const root = parse(abridged, {
    createElement(name, namespace, attributes) {
      for (const attribute of attributes) {
        if (attribute.value[0] === MARK) attribute.value = restore(undefined, attribute.value.slice(1));
      }
      return treeAdapter.createElement(name, namespace, attributes);
    },
  });

  // What only looked like an attribute is text, as in a script, or else it has changed how a tag was read.
  const waiting: ParentNode[] = [root];
  for (let parent = waiting.pop(); parent && restored.size < values.length; parent = waiting.pop()) {
    for (const node of parent.children) {
      if (isElement(node)) waiting.push(contentOf(node));
      else if (node.type === "text" || node.type === "comment") node.data = node.data.replace(STAND_IN, restore);
    }
  }
  return restored.size === values.length ? root : undefined;
}
