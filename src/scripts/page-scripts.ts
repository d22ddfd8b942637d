// Which scripts a page has, and which of them did not run.

import type { Element, ParentNode } from "domhandler";
import { hasAttribute, keyword } from "../dom/nodes.ts";
import { childText } from "../dom/text.ts";
import { descendantsWhere, type Test } from "../dom/walk.ts";
import type { Page } from "../tab/page.ts";
import { isSimulatedLibrary } from "./libraries.ts";

/** The scripts of a page, as far as its markup tells. */
export interface Scripts {
  /** Each `src`, and each address in an import map or an inline `import`. */
  readonly addresses: readonly string[];
  /** The text of the inline ones. */
  readonly inline: string;
}

const isScript: Test = (element) =>
  element.name === "script" &&
  /^$|module|importmap|script(;|$)/.test(keyword(element, "type")?.trim() ?? "") &&
  !hasAttribute(element, "nomodule");

const IMPORTED = /\b(?:import|from)\s*\(?\s*["']([^"']+)["']/g;
const MAPPED = /:\s*"([^"]+)"/g;

function addressesIn(script: Element): string[] {
  if (script.attribs.src) return [script.attribs.src];
  const pattern = keyword(script, "type") === "importmap" ? MAPPED : IMPORTED;
  return [...childText(script).matchAll(pattern)].map(([, address]) => address as string);
}

export const scriptElements = (document: ParentNode): readonly Element[] => descendantsWhere(document, isScript);

export function scriptsOf(document: ParentNode): Scripts {
  const scripts = scriptElements(document);
  return { addresses: scripts.flatMap(addressesIn), inline: scripts.map(childText).join("\n") };
}

/** React's instructions for streamed content, which are followed. */
const STREAMING = /\$R[CRSXT]\s*[(=]/;

const holdsCode: Test = (element) => isScript(element) || (element.name === "body" && hasAttribute(element, "onload"));

function hasRun(element: Element): boolean {
  if (element.name !== "script") return false;
  const { src } = element.attribs;
  if (src !== undefined) return src.trim() === "" || isSimulatedLibrary(src);
  const text = childText(element);
  return keyword(element, "type") === "importmap" || text.trim() === "" || STREAMING.test(text);
}

/** The `<script>`s that a browser would have run, less those that a driver stands in for; and a `<body>` with `onload`. */
export const unrunScripts = ({ document }: Page): readonly Element[] =>
  descendantsWhere(document, holdsCode).filter((element) => !hasRun(element));
