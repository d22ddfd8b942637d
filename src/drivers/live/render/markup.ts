import { type Comprehension, type Dynamic, isComprehension, type Template } from "./tree.ts";

/** Printed HTML that remembers its parts, so that two renders compare without reading what they share. */
export type Markup = string | { readonly text: string; readonly parts: readonly Markup[] };

/** A stretch of the old markup that the new one replaces with `length` characters. */
export interface Edit {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

export const MARK = "data-phx-id";
export const COMPONENT = "data-phx-component";

/** Components and streams are patched apart from the markup around them, which holds a comment in their place. */
export const PLACEHOLDER = /^phx-(component|stream):(\d+)$/;

const SPACE_OR_TAG = /\s*(?:<!--|(<[a-z][^\s/>]*))/iy;

/** Where the name of the root's tag ends, after any comments. -1 if `markup` starts with something else. */
function endOfRootName(markup: string): number {
  for (let at = 0; ; ) {
    SPACE_OR_TAG.lastIndex = at;
    const match = SPACE_OR_TAG.exec(markup);
    if (!match) return -1;
    if (match[1]) return SPACE_OR_TAG.lastIndex;
    const end = markup.indexOf("-->", SPACE_OR_TAG.lastIndex);
    if (end < 0) return -1;
    at = end + "-->".length;
  }
}

export const textOf = (markup: Markup): string => (typeof markup === "string" ? markup : markup.text);

export const joined = (parts: readonly Markup[]): Markup => ({ parts, text: parts.map(textOf).join("") });

function printTemplate({ statics, dynamics, mark }: Template): Markup {
  const parts: Markup[] = [statics[0] ?? ""];
  dynamics.forEach((dynamic, index) => {
    parts.push(print(dynamic), statics[index + 1] as string);
  });
  if (mark === undefined) return joined(parts);
  const attributes = ` ${MARK}="${mark}"${mark.startsWith("c") ? ` ${COMPONENT}="${mark.slice(1)}"` : ""}`;
  // The root's tag nearly always opens in the first static.
  const [first = "", ...rest] = endOfRootName(parts[0] as string) >= 0 ? parts : [joined(parts)];
  const text = textOf(first);
  const at = endOfRootName(text);
  return joined([at < 0 ? text : text.slice(0, at) + attributes + text.slice(at), ...rest]);
}

const printComprehension = ({ rows, streamId }: Comprehension): Markup =>
  joined([streamId === undefined ? "" : `<!--phx-stream:${streamId}-->`, ...rows.map(print)]);

export function print(node: Dynamic): Markup {
  if (typeof node === "string") return node;
  if (typeof node === "number") return `<!--phx-component:${node}-->`;
  node.printed ??= isComprehension(node) ? printComprehension(node) : printTemplate(node);
  return node.printed;
}

/** One edit that spans all that differs between two texts. */
function narrowed(before: string, after: string, start: number): Edit {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  while (
    tail < shorter - head &&
    before.charCodeAt(before.length - 1 - tail) === after.charCodeAt(after.length - 1 - tail)
  )
    tail++;
  return { from: start + head, to: start + before.length - tail, length: after.length - head - tail };
}

/** The edits that turn `before` into `after`, in order. */
export function editsBetween(before: Markup, after: Markup, start = 0, edits: Edit[] = []): Edit[] {
  if (before === after) return edits;
  if (typeof before !== "string" && typeof after !== "string" && before.parts.length === after.parts.length) {
    let offset = start;
    before.parts.forEach((part, index) => {
      editsBetween(part, after.parts[index] as Markup, offset, edits);
      offset += textOf(part).length;
    });
  } else if (textOf(before) !== textOf(after)) {
    edits.push(narrowed(textOf(before), textOf(after), start));
  }
  return edits;
}
