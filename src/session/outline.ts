// Writes what a visitor perceives as the YAML of Playwright's ARIA snapshots.

import type { ParentNode } from "domhandler";
import { type AriaNode, ariaTree } from "../aria/tree.ts";
import { tidy } from "../dom/text.ts";
import { fieldType } from "../forms/controls.ts";
import { type Masks, shownValue } from "../secrets/masks.ts";

/** A longer name is left out, and its element's text shown instead. */
const MAX_NAME = 900;

/** What YAML would read as something other than this very text. */
const NEEDS_QUOTES =
  /^$|^[-&*\][,?!>|@"'#%\s]|\s$|:(\s|$)|\s#|[{}`]|(?!\t)\p{Cc}|^(y|n|yes|no|true|false|on|off|null|~|[+]?\.(inf|nan))$/iu;

const WITHOUT_TEXT_VALUE = new Set(["", "checkbox", "radio", "file", "select"]);

const needsQuotes = (text: string): boolean => NEEDS_QUOTES.test(text) || !Number.isNaN(Number(text));
const asValue = (text: string): string => (needsQuotes(text) ? JSON.stringify(text) : text);
const asKey = (text: string): string => (needsQuotes(text) ? `'${text.replaceAll("'", "''")}'` : text);

function propertiesOf({ element: { attribs }, role, name }: AriaNode): [name: string, value: string][] {
  const { href, placeholder } = attribs;
  if (role === "link" && href !== undefined) return [["/url", href.replace(/^(data:[^,]*,).*/s, "$1…")]];
  return role === "textbox" && placeholder !== undefined && placeholder !== name ? [["/placeholder", placeholder]] : [];
}

function contentOf({ element, name, children }: AriaNode): readonly (AriaNode | string)[] {
  const content = !WITHOUT_TEXT_VALUE.has(fieldType(element)) ? [tidy(shownValue(element))] : children;
  return content.length === 1 && (content[0] === "" || content[0] === name) ? [] : content;
}

function write(node: AriaNode | string, indent: string, masks: Masks, lines: string[]): void {
  const value = (text: string): string => asValue(masks.content(text));
  if (typeof node === "string") return void lines.push(`${indent}- text: ${value(node)}`);
  const name = node.name.length > MAX_NAME ? "" : node.name;
  const states = node.states.map((state) => ` [${state}]`).join("");
  const key = `${indent}- ${asKey(`${node.role}${name && ` ${JSON.stringify(masks.content(name))}`}${states}`)}`;
  const [properties, content] = [propertiesOf(node), contentOf({ ...node, name })];
  const [only = ""] = content;
  if (properties.length === 0 && content.length < 2 && typeof only === "string")
    return void lines.push(only ? `${key}: ${value(only)}` : key);
  lines.push(`${key}:`, ...properties.map(([property, text]) => `${indent}  - ${property}: ${value(text)}`));
  for (const child of content) write(child, `${indent}  `, masks, lines);
}

export function outlineOf(root: ParentNode, masks: Masks): string {
  const lines: string[] = [];
  for (const node of ariaTree(root)) write(node, "", masks, lines);
  return lines.join("\n");
}
