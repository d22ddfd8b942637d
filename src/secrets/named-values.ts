// Finds the values that the rule calls secret, in texts and in pages.

import type { Element, ParentNode } from "domhandler";
import { frameDocumentOf } from "../dom/frames.ts";
import { contentOf, derived, isElement, isText, shadowRootOf } from "../dom/nodes.ts";
import { isField } from "../forms/controls.ts";
import { layersOf } from "./escapes.ts";
import { isSecret } from "./rule.ts";

type NamedValue = readonly [name: string, value: string];

export const QUERY_PAIR = /(?<=[?&#])([^\s=&?#"'<>]{1,200})=(?=([^\s&?#"<>)…]{1,16384}))/g;
/** As in JSON, a script or a tag. The value is only looked at, since it may hold further pairs. */
const QUOTED_PAIR =
  /(?<![\w.[\]-])([\w.[\]-]{2,80})["']?\s{0,9}[:=]\s{0,9}(?="((?:\\.|[^"\\…]){1,16384})|'([^'…]{1,16384}))/g;
const MULTIPART_PAIR = /; name="([^"]{1,200})"\r\n\r\n([^\r]{1,16384})/g;
const NAMED_TAG = /<(?:input|meta)\s[^<>]{1,16384}/gi;

const attributeIn = (tag: string, name: string): string =>
  new RegExp(String.raw`\s(?:${name})=["']?([^\s"'…]*)`, "i").exec(tag)?.[1] ?? "";

function pairsIn(text: string): NamedValue[] {
  const pairs = [QUERY_PAIR, QUOTED_PAIR, MULTIPART_PAIR].flatMap((pattern) =>
    [...text.matchAll(pattern)].map(([, name = "", one, other = ""]): NamedValue => [name, one ?? other]),
  );
  for (const tag of text.match(NAMED_TAG) ?? [])
    pairs.push([attributeIn(tag, "name"), attributeIn(tag, "value|content")]);
  return pairs;
}

/** `text` may be an address, a request's body, JSON, a script or markup. */
export const secretsInText = (text: string): string[] =>
  /[=%]|:\s*["'&\\]/.test(text)
    ? layersOf(text)
        .flatMap(pairsIn)
        .flatMap(([name, value]) => (isSecret(name, value) ? [value] : []))
    : [];

/** What a document holds, but for its frames and for what has been typed. */
export interface PageSecrets {
  readonly values: string[];
  readonly fields: Element[];
  readonly frames: Element[];
}

function collect(parent: ParentNode, found: PageSecrets): PageSecrets {
  const read = (text: string): void => {
    for (const secret of secretsInText(text)) found.values.push(secret);
  };
  for (const node of parent.children) {
    if (isText(node)) read(node.data);
    if (!isElement(node)) continue;
    const { attribs } = node;
    for (const name in attribs) {
      const value = attribs[name] as string;
      const holder = name === "content" ? (attribs.name ?? name) : name;
      if (isSecret(holder, value)) found.values.push(value);
      read(value);
    }
    if (isField(node)) found.fields.push(node);
    if (node.name === "iframe") found.frames.push(node);
    const shadow = shadowRootOf(node);
    if (shadow) collect(shadow, found);
    if (contentOf(node) !== shadow) collect(contentOf(node), found);
  }
  return found;
}

const collectAll = (root: ParentNode): PageSecrets => collect(root, { values: [], fields: [], frames: [] });

/** One for the document, and one for each frame in it. Each is the same object until its tree changes. */
export function secretsInPage(document: ParentNode): PageSecrets[] {
  const own = derived(document, collectAll);
  return [own, ...own.frames.flatMap((frame) => frameDocumentOf(frame) ?? []).flatMap(secretsInPage)];
}
