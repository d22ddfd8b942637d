import type { Element, ParentNode } from "domhandler";
import { keyword } from "../../dom/nodes.ts";
import { childText } from "../../dom/text.ts";
import { descendantsWhere, type Test } from "../../dom/walk.ts";

/** The scripts of a page, as far as its markup tells. */
export interface Scripts {
  /** Each `src`, and each address in an import map or an inline `import`. */
  readonly addresses: readonly string[];
  /** The text of the inline ones. */
  readonly inline: string;
}

const isScript: Test = (element) =>
  element.name === "script" && /^$|module|importmap|script$/.test(keyword(element, "type") ?? "");

const IMPORTED = /\b(?:import|from)\s*\(?\s*["']([^"']+)["']/g;
const MAPPED = /:\s*"([^"]+)"/g;

function addressesIn(script: Element): string[] {
  if (script.attribs.src) return [script.attribs.src];
  const pattern = keyword(script, "type") === "importmap" ? MAPPED : IMPORTED;
  return [...childText(script).matchAll(pattern)].map(([, address]) => address as string);
}

export function scriptsOf(document: ParentNode): Scripts {
  const scripts = descendantsWhere(document, isScript);
  return { addresses: scripts.flatMap(addressesIn), inline: scripts.map(childText).join("\n") };
}
